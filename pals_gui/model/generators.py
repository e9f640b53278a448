"""The standard families of networks, drawn and with their natural poles. They come with no laws."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from pals_gui.errors import InputError
from pals_gui.model import edits
from pals_gui.model.network import Edge, Point, Vertex
from pals_gui.model.study import Study
from pals_gui.model.substitution import bridge, require_room, substitute

SPACING = 120.0


class Parameter(NamedTuple):
    """A whole number. `name` is the keyword of the generator's function."""

    name: str
    label: str
    default: int
    least: int
    most: int

    def require(self, value: int) -> None:
        if not self.least <= value <= self.most:
            raise InputError(
                f"{self.name} = {value} is not allowed. Give a whole number from {self.least} to {self.most}."
            )


class Generator(NamedTuple):
    title: str
    description: str
    make: Callable[..., Study]
    parameters: tuple[Parameter, ...]


_ROWS = Parameter("rows", "Rows", 3, 1, 1000)
_COLUMNS = Parameter("columns", "Columns", 8, 2, 10_000)
_SENSORS = Parameter("vertices", "Sensors", 20, 2, 30_000)
_REACH = Parameter("reach", "Reach", 3, 1, 20)
_RUNGS = Parameter("rungs", "Rungs", 6, 2, 10_000)
_CORNERS = Parameter("vertices", "Vertices", 6, 2, 200)
_DEPTH = Parameter("depth", "Depth", 2, 1, 7)


def grid(rows: int, columns: int) -> Study:
    """The poles are opposite corners."""
    _ROWS.require(rows)
    _COLUMNS.require(columns)
    count = rows * columns
    require_room(2 * count - rows - columns)
    places = [(SPACING * (at // rows), SPACING * (at % rows)) for at in range(count)]
    down = [(at, at + 1) for at in range(count) if (at + 1) % rows]
    across = [(at, at + rows) for at in range(count - rows)]
    return _study(places, sorted(down + across))


def ladder(rungs: int) -> Study:
    _RUNGS.require(rungs)
    return grid(2, rungs)


def sensor_line(vertices: int, reach: int) -> Study:
    """Each vertex is linked to the next `reach`. The question is all-terminal; the ends are marked too."""
    _SENSORS.require(vertices)
    _REACH.require(reach)
    pairs = [(at, ahead) for at in range(vertices) for ahead in range(at + 1, min(at + reach + 1, vertices))]
    require_room(len(pairs))
    # On a straight line the edges would hide each other, so the line is folded into bowed columns.
    bow = [0.5 * math.sin(math.pi * row / max(reach - 1, 1)) for row in range(reach)]
    places = [
        (SPACING * (2 * (at // reach) - bow[at % reach]), SPACING * (at % reach)) for at in range(vertices)
    ]
    return _study(places, pairs, all_terminal=True)


def complete(vertices: int) -> Study:
    """The question is all-terminal."""
    _CORNERS.require(vertices)
    radius = SPACING * max(1.5, vertices / 5)
    angles = (math.tau * at / vertices for at in range(vertices))
    places = [(radius * math.sin(angle), -radius * math.cos(angle)) for angle in angles]
    return _study(places, combinations(range(vertices), 2), all_terminal=True)


def nested_bridge(depth: int) -> Study:
    """A bridge whose every edge is a bridge, and so on: 5^depth edges."""
    _DEPTH.require(depth)
    study = _study([(0.0, 0.0), (SPACING * 3**depth, 0.0)], [(0, 1)])
    for level in range(depth):
        # Each level is flatter than the last, so that neighbouring bridges keep apart.
        study = substitute(study, study.network.edge, bridge(0.8 * 0.45**level))
    return study


def _study(places: Sequence[Point], pairs: Iterable[tuple[int, int]], all_terminal: bool = False) -> Study:
    """The first and the last vertex are the poles."""
    ids = [str(number) for number in range(1, len(places) + 1)]
    vertices = (
        Vertex(id, position=(round(x, 3), round(y, 3))) for id, (x, y) in zip(ids, places, strict=True)
    )
    edges = (Edge(f"e{n}", f"e{n}", ids[one], ids[other]) for n, (one, other) in enumerate(pairs, 1))
    return edits.extend(Study(poles=(ids[0], ids[-1]), all_terminal=all_terminal), vertices, edges)


GENERATORS = (
    Generator("Grid", "Rows and columns, with poles at opposite corners.", grid, (_ROWS, _COLUMNS)),
    Generator("Sensor line", "Each sensor is linked to the next few.", sensor_line, (_SENSORS, _REACH)),
    Generator("Ladder", "Two rails joined by rungs, with poles at opposite corners.", ladder, (_RUNGS,)),
    Generator("Complete graph", "Every vertex is linked to every other.", complete, (_CORNERS,)),
    Generator("Nested bridge", "A bridge whose every edge is a bridge, and so on.", nested_bridge, (_DEPTH,)),
)
