import csv

import networkx as nx
import pytest

from pals_gui.errors import InputError
from pals_gui.model.generators import GENERATORS, complete, grid, ladder, nested_bridge, sensor_line
from pals_gui.model.validation import Lack, problems


def graph_of(study):
    return nx.MultiGraph([(edge.source, edge.target) for edge in study.network.edges])


@pytest.mark.parametrize("generator", GENERATORS, ids=lambda generator: generator.title)
@pytest.mark.parametrize("size", ["least", "default"])
def test_a_generated_network_is_drawn_and_lacks_only_laws(generator, size):
    study = generator.make(**{each.name: getattr(each, size) for each in generator.parameters})
    study.network.check()
    assert [problem.lack for problem in problems(study)] == [Lack.LAW]
    assert len({vertex.position for vertex in study.network.vertices} - {None}) == len(study.network.vertices)


@pytest.mark.parametrize(
    "study, file", [(grid(3, 8), "grid_3x8.csv"), (sensor_line(20, 3), "sensor_line_20.csv")]
)
def test_makes_the_published_networks(reference, study, file):
    rows = csv.DictReader((reference / file).read_text().splitlines())
    assert nx.is_isomorphic(graph_of(study), nx.MultiGraph([(row["source"], row["target"]) for row in rows]))


@pytest.mark.parametrize(
    "study, edges, distance",
    [(grid(4, 5), 31, 7), (ladder(5), 13, 5), (complete(6), 15, 1), (nested_bridge(3), 125, 8)],
)
def test_sizes_and_poles(study, edges, distance):
    assert len(study.network.edges) == edges
    assert nx.shortest_path_length(graph_of(study), *study.poles) == distance


@pytest.mark.parametrize(
    "make, arguments, words",
    [
        (grid, (0, 5), "rows = 0"),
        (nested_bridge, (12,), "depth = 12"),
        (grid, (1000, 1000), "1,998,000 edges"),
    ],
)
def test_an_impossible_size_is_refused(make, arguments, words):
    with pytest.raises(InputError, match=words):
        make(*arguments)
