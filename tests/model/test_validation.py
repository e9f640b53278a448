import pytest
from msgspec.structs import replace

from pals_gui.errors import InputError
from pals_gui.model.laws import Power, Weibull
from pals_gui.model.network import Network
from pals_gui.model.study import Study
from pals_gui.model.validation import Lack, problems, require_complete


@pytest.mark.parametrize(
    "changes, lacks",
    [
        ({}, []),
        ({"poles": (), "all_terminal": True}, []),
        ({"default_law": Weibull(2), "time": 0.0}, []),
        ({"network": Network()}, [Lack.NETWORK]),
        ({"poles": ("1",)}, [Lack.POLES]),
        ({"poles": ("1", "1")}, [Lack.SOUND_POLES]),
        ({"poles": ("1", "9")}, [Lack.SOUND_POLES]),
        ({"event": "fed"}, [Lack.EVENT]),
        ({"event": "pair:1,2", "all_terminal": True}, [Lack.EVENT]),
        ({"poles": (), "default_law": None}, [Lack.POLES, Lack.LAW]),
        ({"default_law": Weibull(2), "default_vertex_law": Power(1)}, [Lack.TIME, Lack.H]),
    ],
)
def test_lists_all_that_is_lacking(triangle, changes, lacks):
    assert [problem.lack for problem in problems(replace(triangle, **changes))] == lacks


def test_a_problem_names_its_elements(triangle):
    (problem,) = problems(replace(triangle, default_law=None))
    assert problem.message == "2 edges (e2, long) have no probability."
    assert problem.elements.edges == {"e2", "e3"}


def test_a_lack_is_an_error_unless_it_is_excused(triangle):
    ageing = replace(triangle, default_law=Weibull(2))
    require_complete(ageing, excused=(Lack.TIME,))
    with pytest.raises(InputError, match=r"Weibull.*--time"):
        require_complete(ageing)


@pytest.mark.parametrize(
    "changes", [{"time": -1.0}, {"time": float("nan")}, {"h": 1.0}, {"time_unit": "ages"}]
)
def test_bad_conditions_are_refused(changes):
    with pytest.raises(InputError, match=r"^(time|h) = |time unit"):
        Study(**changes)
