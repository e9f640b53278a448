import pytest
from msgspec.structs import replace

from pals_gui.errors import InputError
from pals_gui.model.geography import distance, law_from_length
from pals_gui.model.laws import Repairable
from pals_gui.model.network import Edge, Network, Vertex
from pals_gui.model.study import Study

PARIS, LONDON = (2.3522, 48.8566), (-0.1276, 51.5072)
STUDY = Study(
    Network(
        (Vertex("p", location=PARIS), Vertex("l", location=LONDON), Vertex("x")),
        (
            Edge("air", "air", "p", "l"),
            Edge("rail", "rail", "p", "l", length=500),
            Edge("lost", "lost", "p", "x"),
        ),
    )
)


def test_distance_follows_the_great_circle():
    assert distance(PARIS, LONDON) == pytest.approx(343.5, abs=0.5)
    assert distance((179, 0), (-179, 0)) == pytest.approx(222.4, abs=0.1)


def test_a_given_length_beats_the_distance_and_times_take_the_study_s_unit():
    edges = law_from_length(replace(STUDY, time_unit="d"), ["air", "rail"], 0.002, 12).network.edge
    assert edges["rail"].law == Repairable(365, 0.5)
    assert edges["air"].law.mtbf == pytest.approx(365 * 500 / distance(PARIS, LONDON))


def test_a_missing_length_is_never_assumed():
    with pytest.raises(InputError, match="no length for lost"):
        law_from_length(STUDY, ["air", "lost"], 0.002, 12)
