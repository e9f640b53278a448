import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pals_gui.engines import enumeration
from pals_gui.engines.control import Control
from pals_gui.engines.decomposition import superposition
from pals_gui.errors import NoAnswerError
from pals_gui.model.generators import grid, nested_bridge
from pals_gui.model.substitution import BRIDGE, substitute
from tests.engines.strategies import ALL, cases, shuffled, structure_of, structures, uniform


def bridge_formula(p):
    q = 1 - p
    return p * (1 - q * q) ** 2 + q * (1 - (1 - p * p) ** 2)


def assert_path_and_flow(structure, seed):
    """Against networkx on the flat graph. A value of 0 stands for an absent edge."""
    values = np.random.default_rng(seed).integers(0, 20, structure.edge_count) / 4
    graph = nx.empty_graph(structure.vertex_count)
    for pair, value in zip(structure.ends.tolist(), values, strict=True):
        if value:
            old = graph.get_edge_data(*pair, {"length": math.inf, "capacity": 0})
            graph.add_edge(*pair, length=min(old["length"], value), capacity=old["capacity"] + value)
    source, target = structure.poles
    distance = nx.single_source_dijkstra_path_length(graph, source, weight="length").get(target, math.inf)
    assert superposition.shortest_path(structure, np.where(values, values, math.inf), Control()) == distance
    assert superposition.max_flow(structure, values, Control()) == nx.maximum_flow_value(
        graph, source, target
    )


@settings(max_examples=100)
@given(cases(poles=(2,), most_vertices=9))
def test_equals_enumeration(case):
    found = superposition.solve(*case, Control()).outcomes
    np.testing.assert_allclose(found, enumeration.solve(*case, Control()), rtol=1e-12, atol=1e-300)


@settings(max_examples=100)
@given(structures(poles=(2,), most_vertices=16, most_edges=32), st.integers(0, 99))
def test_path_and_flow_equal_those_of_the_flat_graph(structure, seed):
    assert_path_and_flow(structure, seed)


def test_finds_every_level_of_a_shuffled_nested_bridge():
    structure = shuffled(nested_bridge(4))
    solution = superposition.solve(*uniform(structure, 0.55), Control())
    reliability = 0.55
    for _ in range(4):
        reliability = bridge_formula(reliability)
    assert solution.outcomes[1] == pytest.approx(reliability, rel=1e-12)
    assert len(solution.cuts) == 125 + 25 + 5 + 1
    assert_path_and_flow(structure, 0)


def test_finds_pieces_too_large_for_a_local_search():
    piece = grid(5, 5)
    inner = superposition.solve(*uniform(shuffled(piece), 0.6), Control()).outcomes[1]
    structure = shuffled(substitute(BRIDGE, BRIDGE.network.edge, piece))
    solution = superposition.solve(*uniform(structure, 0.6), Control())
    assert solution.outcomes[1] == pytest.approx(bridge_formula(inner), rel=1e-12)
    graph = nx.Graph(structure.ends.tolist())
    inner_sizes = [
        sorted(map(len, nx.connected_components(nx.restricted_view(graph, cut, []))))[0]
        for cut in solution.cuts
    ]
    assert inner_sizes.count(23) == 5
    assert_path_and_flow(structure, 1)


@pytest.mark.parametrize("poles", [ALL, (0, 1, 2)])
def test_names_a_method_that_applies(poles):
    with pytest.raises(NoAnswerError, match="'sweep'"):
        superposition.solve(*uniform(structure_of([(0, 1), (1, 2), (2, 3)], poles), 0.5), Control())
