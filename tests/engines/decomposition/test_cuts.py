"""3-Cuts and 3-Cuts Long, which answer the same questions."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pals_gui.engines import enumeration
from pals_gui.engines.control import Control
from pals_gui.engines.decomposition import cuts, cuts_long, factoring
from pals_gui.engines.sweep.planning import exact_plan
from pals_gui.errors import NoAnswerError
from pals_gui.model.generators import complete, grid, sensor_line
from tests.engines.strategies import (
    ALL,
    cases,
    chances,
    progress_until_stopped,
    shuffled,
    structure_of,
    structures,
    uniform,
)

pytestmark = pytest.mark.parametrize("method", [cuts, cuts_long], ids=["cuts", "cuts-long"])


def graph_of(structure):
    graph = nx.empty_graph(structure.vertex_count)
    graph.add_edges_from(structure.ends.tolist())
    return graph


def parts(graph, cut):
    return nx.number_connected_components(nx.restricted_view(graph, cut, [])) > 1


def swept(structure, p, q):
    return exact_plan(structure, Control()).evaluate(p, q, Control()).outcomes


def assert_within_its_stated_error(solution, expected):
    assert (np.abs(solution.outcomes - expected) <= np.add(solution.errors or 0, 1e-13 * expected)).all()
    assert max(solution.errors or [0]) < 1e-11


@st.composite
def glued(draw):
    """Small dense graphs glued to each other at one to three vertices, in a tree or a chain."""
    random = draw(st.randoms(use_true_random=True))
    blobs, ends, count = [[0, 1, 2]], [(0, 1), (1, 2)], 3
    for _ in range(random.randint(3, 12)):
        shared = random.sample(random.choice(blobs[-3:]), random.randint(1, 3))
        blobs.append(shared + list(range(count, count := count + random.randint(2, 4))))
        ends += [pair for pair in combinations(blobs[-1], 2) if pair[1] == count - 1 or random.random() < 0.7]
    names = np.array(random.sample(range(count), count))
    structure = structure_of(names[np.array(ends)])
    return structure, *draw(chances(structure.edge_count))


@settings(max_examples=150)
@given(case=cases(poles=(ALL,), failing=False, most_vertices=9, most_edges=16))
def test_equals_enumeration(method, case):
    assert_within_its_stated_error(method.solve(*case, Control()), enumeration.solve(*case, Control()))


@given(case=glued())
def test_equals_the_sweep_through_many_cuts(method, case):
    assert_within_its_stated_error(method.solve(*case, Control()), swept(*case))


@given(structure=structures(poles=(ALL,), failing=False, most_vertices=8, most_edges=18))
def test_finds_true_cuts_whenever_there_is_one(method, structure):
    graph = graph_of(structure)
    found = method.solve(*uniform(structure, 0.5), Control()).cuts
    exists = any(parts(graph, cut) for size in (1, 2, 3) for cut in combinations(graph, size))
    assert bool(found) == (exists and nx.is_connected(graph))
    assert all(len(cut) <= 3 and parts(graph, cut) for cut in found)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "study, reliability", [(grid(3, 20), 0.20638842859848455), (sensor_line(36, 3), 0.9437390599299094)]
)
def test_gives_the_published_values_in_any_order(method, study, reliability, seed):
    structure = shuffled(study, seed, all_terminal=True)
    solution = method.solve(*uniform(structure, 0.75), Control())
    np.testing.assert_allclose(solution.outcomes, [1 - reliability, reliability], rtol=1e-12)
    assert len(solution.cuts) == solution.pieces - 1 > 1
    assert all(parts(graph_of(structure), cut) for cut in solution.cuts)


@pytest.mark.parametrize("study", [sensor_line(1000, 3), grid(3, 300)])
def test_the_pieces_of_a_long_network_stay_short(method, study):
    case = uniform(shuffled(study, all_terminal=True), 0.75)
    solution = method.solve(*case, Control())
    np.testing.assert_allclose(solution.outcomes, swept(*case), rtol=1e-11)
    assert solution.branchings < 50 * case.structure.vertex_count


@pytest.mark.parametrize("graph", [nx.wheel_graph(20), nx.complete_bipartite_graph(3, 16)])
def test_cuts_through_hubs(method, graph):
    case = uniform(structure_of(list(graph.edges)), 0.75)
    solution = method.solve(*case, Control())
    assert_within_its_stated_error(solution, factoring.solve(*case, Control()).outcomes)
    assert all(0 in cut for cut in solution.cuts) and solution.pieces > 1


def test_a_tiny_unreliability_is_not_lost_in_one_minus_r(method):
    structure = shuffled(sensor_line(30, 3))
    p, q = np.ones(structure.edge_count), np.full(structure.edge_count, 1e-18)
    assert method.solve(structure, p, q, Control()).outcomes[0] == pytest.approx(2e-54, rel=1e-12, abs=0)


def test_a_graph_with_no_cut_is_factored(method):
    case = uniform(shuffled(complete(9)), 0.5)
    solution = method.solve(*case, Control())
    np.testing.assert_allclose(solution.outcomes, swept(*case), rtol=1e-12)
    assert (solution.cuts, solution.pieces, solution.errors) == ((), 1, None)


def test_reports_progress_and_stops(method):
    seen = progress_until_stopped(method.solve, uniform(shuffled(sensor_line(200, 3)), 0.75), 20)
    assert len(set(seen)) > 4 and 0 < seen[-1] < 1


@pytest.mark.parametrize(
    "poles, failing, other", [((0, 3), (), "superposition"), ((0, 1, 2), (), "sweep"), (ALL, (1,), "sweep")]
)
def test_names_a_method_that_applies(method, poles, failing, other):
    structure = structure_of([(0, 1), (1, 2), (2, 3)], poles, failing)
    with pytest.raises(NoAnswerError, match=f"'{other}'"):
        method.solve(*uniform(structure, 0.5), Control())
