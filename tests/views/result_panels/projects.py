"""Small projects made from the reference networks."""

import csv
from pathlib import Path

from msgspec.structs import replace

from pals_gui.model import edits
from pals_gui.model.laws import Fixed, parse_law
from pals_gui.model.network import Edge, Network, Vertex
from pals_gui.model.project import Project
from pals_gui.model.study import Study


def reference_project(name, poles, **settings):
    with (Path(__file__).parents[2] / "data" / "reference" / f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))
    edges = tuple(
        Edge(row["name"], row["name"], row["source"], row["target"], parse_law(row)) for row in rows
    )
    ids = sorted({end for edge in edges for end in (edge.source, edge.target)})
    return Project(Study(Network(tuple(map(Vertex, ids)), edges), tuple(poles), **settings))


def four_pole(poles="1234", **settings):
    return reference_project("four_pole", poles, **{"default_law": Fixed(p=0.9), **settings})


def ageing_transformer():
    return reference_project("transformer_weibull", "14", time=100.0)


def reliable_transformer():
    return reference_project("transformer_capacity", "14", h=1e-4)


def with_edge(project, id, scenario=None, **values):
    """The project with an edge changed in the baseline, or in a new scenario."""
    study = edits.update_edges(project.baseline, [id], lambda edge: replace(edge, **values))
    return (project.with_scenario(scenario) if scenario else project).with_study(study, scenario)
