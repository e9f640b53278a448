import numpy as np
import pytest
from hypothesis import given, settings

from pals_gui.engines import enumeration
from pals_gui.engines.control import Control, Limits
from pals_gui.engines.decomposition import factoring
from pals_gui.engines.sweep.planning import exact_plan
from pals_gui.errors import LimitError, NoAnswerError
from pals_gui.model.generators import complete, grid, ladder, sensor_line
from tests.engines.strategies import ALL, cases, progress_until_stopped, shuffled, structure_of, uniform


@settings(max_examples=200)
@given(cases(poles=(2, ALL), failing=False, most_vertices=9, most_edges=17))
def test_equals_enumeration(case):
    found = factoring.solve(*case, Control()).outcomes
    np.testing.assert_allclose(found, enumeration.solve(*case, Control()), rtol=1e-12, atol=1e-300)


@pytest.mark.parametrize("study", [grid(4, 5), sensor_line(14, 3), complete(9)])
@pytest.mark.parametrize("all_terminal", [False, True])
@pytest.mark.parametrize("p, q", [(0.75, 0.25), (1.0, 1e-18), (1e-9, 1 - 1e-9)])
def test_equals_the_sweep_where_it_must_branch(study, all_terminal, p, q):
    structure = shuffled(study, all_terminal=all_terminal)
    p, q = np.full(structure.edge_count, p), np.full(structure.edge_count, q)
    solution = factoring.solve(structure, p, q, Control())
    expected = exact_plan(structure, Control()).evaluate(p, q, Control()).outcomes
    np.testing.assert_allclose(solution.outcomes, expected, rtol=1e-12)
    assert solution.branchings > 10


def test_a_long_series_parallel_graph_needs_no_branching():
    case = uniform(shuffled(ladder(2000), all_terminal=True), 0.99)
    solution = factoring.solve(*case, Control())
    expected = exact_plan(case.structure, Control()).evaluate(case.p, case.q, Control()).outcomes
    np.testing.assert_allclose(solution.outcomes, expected, rtol=1e-10)
    assert solution.branchings == 0


def test_branches_deeper_than_the_recursion_limit_until_time_runs_out():
    case = uniform(shuffled(grid(3, 1500), all_terminal=True), 0.999)
    with pytest.raises(LimitError, match="time limit"):
        factoring.solve(*case, Control(Limits(seconds=0.3)))


def test_dead_ends_are_not_explored():
    dense = [(one, other) for one in range(1, 30) for other in range(1, one)]
    solution = factoring.solve(*uniform(structure_of([(0, 1), *dense], (1, 0)), 0.75), Control())
    assert solution.outcomes.tolist() == [0.25, 0.75]


def test_reports_progress_and_stops():
    seen = progress_until_stopped(factoring.solve, uniform(shuffled(sensor_line(36, 3)), 0.75), 4)
    assert seen == sorted(set(seen)) and 0 <= seen[0] < seen[-1] < 1


@pytest.mark.parametrize("poles, failing", [((0, 1, 2), ()), ((0, 3), (1,))])
def test_names_a_method_that_applies(poles, failing):
    structure = structure_of([(0, 1), (1, 2), (2, 3)], poles, failing)
    with pytest.raises(NoAnswerError, match="'sweep'"):
        factoring.solve(*uniform(structure, 0.5), Control())
