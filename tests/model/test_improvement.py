import pytest
from msgspec.structs import replace

from pals_gui.errors import InputError
from pals_gui.model.generators import grid
from pals_gui.model.improvement import improve
from pals_gui.model.laws import (
    Conditions,
    Exponential,
    Fixed,
    MultiState,
    Power,
    Repairable,
    Weibull,
    chances,
)


def improved(law):
    return improve(replace(grid(1, 2), default_law=law, h=0.2), ["e1"]).network.edges[0].law


@pytest.mark.parametrize(
    "law",
    [
        *(Fixed(0.0), Fixed(0.9999999999999999), Fixed(q=1e-200), Exponential(1e-5), Weibull(0.7, 1e7)),
        *(Repairable(1e6, 3), Power(2.5), MultiState((0.1, 0.3, 0.6))),
    ],
)
def test_it_fails_a_tenth_as_often(law):
    before, after = chances([law, improved(law)], Conditions(1.0, 0.2)).q[:, 0]
    assert after / before == pytest.approx(0.1, rel=1e-4)


def test_decimals_stay_short():
    assert improved(Fixed(0.97)) == Fixed(0.997)


@pytest.mark.parametrize("law", [None, Weibull(0.001)])
def test_what_cannot_be_improved_is_named(law):
    with pytest.raises(InputError, match="Edge e1"):
        improved(law)
