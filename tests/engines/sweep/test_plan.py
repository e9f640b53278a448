import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from pals_gui.engines import enumeration
from pals_gui.engines.control import Control
from pals_gui.engines.structure import Structure
from pals_gui.engines.sweep.planning import exact_plan
from pals_gui.model import generators
from tests.engines.strategies import ALL, brute_force, cases, shuffled, structure_of, uniform


def swept(structure, p, q, **options):
    return exact_plan(structure, Control(), **options).evaluate(p, q, Control()).outcomes


@pytest.mark.parametrize("poles", [2, 3, 4, 6, 7, ALL])
@pytest.mark.parametrize("thorough", [False, True])
@settings(max_examples=150)
@given(data=st.data())
def test_the_sweep_equals_enumeration(data, poles, thorough):
    case = data.draw(cases(poles=[poles], most_vertices=10, most_edges=15))
    assert_allclose(
        swept(*case, thorough=thorough), enumeration.solve(*case, Control()), rtol=1e-12, atol=1e-300
    )


@given(cases())
def test_logarithms_equal_enumeration(case):
    with np.errstate(divide="ignore"):
        logs = np.log(case.p), np.log(case.q)
    found = exact_plan(case.structure, Control()).evaluate_logs(*logs, Control()).outcomes
    assert_allclose(found, enumeration.solve_logs(case.structure, *logs, Control()), rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("points", [1, 2, 8, 19])
@settings(max_examples=15)
@given(case=cases())
def test_a_batch_equals_its_points(case, points):
    p = np.random.default_rng(1).random((case.structure.element_count, points))
    one_by_one = [swept(case.structure, column, 1 - column) for column in p.T]
    assert_allclose(swept(case.structure, p, 1 - p), np.transpose(one_by_one), rtol=1e-13)


@settings(max_examples=200)
@given(cases(most_edges=12), st.randoms(use_true_random=True))
def test_conditionals_equal_solving_with_each_element_down_and_up(case, random):
    structure, p, q = case
    counted = np.array([random.random() < 0.5 for _ in range(structure.outcome_count)])
    if not structure.states:
        counted = np.array([True, False])
    found = exact_plan(structure, Control()).conditionals(p, q, counted, Control())
    for element in range(structure.element_count):
        forced = np.arange(structure.element_count) == element
        failed = swept(structure, np.where(forced, 0, p), np.where(forced, 1, q))[counted].sum()
        working = swept(structure, np.where(forced, 1, p), np.where(forced, 0, q))[counted].sum()
        slack = 1e-14 if structure.states else 0
        assert found.failed[element] == pytest.approx(failed, rel=1e-11, abs=slack)
        assert found.working[element] == pytest.approx(working, rel=1e-11, abs=slack)
        assert found.difference[element] == pytest.approx(
            failed - working, rel=1e-9, abs=1e-14 * failed + slack
        )


@pytest.mark.parametrize("poles", [(0, 5), ALL])
@pytest.mark.parametrize("rare", [0, 1])
def test_an_importance_far_below_the_result_keeps_its_digits(poles, rare):
    # The edges in the middle matter 1e18 times less than the two at vertex 5.
    ends = [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (2, 4), (3, 4), (2, 3), (4, 5), (3, 5)]
    structure, tiny = structure_of(ends, poles), Fraction(1, 10**9)
    q = [tiny if rare == 0 else 1 - tiny] * len(ends)
    found = exact_plan(structure, Control()).conditionals(
        np.array([float(1 - x) for x in q]), np.array(q, float), np.arange(2) == rare, Control()
    )
    for edge in (0, 4, 5, 8, 10):
        down, up = ([forced if at == edge else x for at, x in enumerate(q)] for forced in (1, 0))
        failed, working = (brute_force(structure, [1 - x for x in side], side)[rare] for side in (down, up))
        assert found.difference[edge] == pytest.approx(float(failed - working), rel=1e-8, abs=0)


def test_the_ten_by_ten_grid():
    case = uniform(shuffled(generators.grid(10, 10)), 0.9)
    assert swept(*case)[1] == pytest.approx(0.975661623141558, rel=1e-13)


def test_a_result_too_small_for_a_float_has_a_logarithm():
    path = structure_of([(vertex, vertex + 1) for vertex in range(3000)], (0, 3000))
    half = np.full(3000, math.log(0.5))
    logs = exact_plan(path, Control()).evaluate_logs(half, half, Control()).outcomes
    assert logs[1] == pytest.approx(3000 * math.log(0.5), rel=1e-12)


def test_many_poles_with_no_vector_may_be_as_few_as_three():
    case = uniform(structure_of([(0, 1), (1, 2), (2, 0), (2, 3)], (0, 1, 3)), 0.9)
    structure = Structure(4, case.structure.ends, (0, 1, 3))
    assert swept(structure, case.p, case.q)[1] == pytest.approx((0.9**3 + 3 * 0.81 * 0.1) * 0.9)
