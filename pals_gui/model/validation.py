"""What stands between a study and its answer. None of it blocks drawing or saving."""

from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from pals_gui.errors import InputError
from pals_gui.model.network import Edge, Elements, Vertex, some_of
from pals_gui.model.states import ALL_JOINED, MOST_VECTOR_POLES, event_states
from pals_gui.model.study import Study


class Lack(Enum):
    NETWORK = auto()
    POLES = auto()
    SOUND_POLES = auto()
    EVENT = auto()
    LAW = auto()
    TIME = auto()
    H = auto()


class Problem(NamedTuple):
    lack: Lack
    message: str
    remedy: str
    """For the command line and the API. The window offers buttons instead."""
    elements: Elements = Elements()


def problems(study: Study) -> list[Problem]:
    if len(study.network.vertices) < 2:
        return [Problem(Lack.NETWORK, "The network has fewer than two vertices.", "Add vertices and edges.")]
    return [*_with_question(study), *_with_laws(study)]


def require_complete(study: Study, *, excused: tuple[Lack, ...] = ()) -> None:
    """Raise the first problem. A curve against time, for one, excuses a missing time."""
    for problem in problems(study):
        if problem.lack not in excused:
            raise InputError(f"{problem.message} {problem.remedy}")


def _with_question(study: Study) -> Iterator[Problem]:
    if not study.all_terminal:
        for pole, times in Counter(study.poles).items():
            if pole not in study.network.vertex:
                yield Problem(
                    Lack.SOUND_POLES, f"Pole {pole!r} is not in this network.", "Choose another pole."
                )
            elif times > 1:
                label = study.network.vertex[pole].label
                yield Problem(Lack.SOUND_POLES, f"Vertex {label!r} is a pole twice.", "Give each pole once.")
        if len(study.poles) < 2:
            message = "Only one pole is marked." if study.poles else "No poles are marked."
            yield Problem(
                Lack.POLES, message, "Give two or more (--pole X --pole Y), or all (--all-terminal)."
            )
            return
    if study.event == ALL_JOINED:
        return
    if study.all_terminal or len(study.poles) > MOST_VECTOR_POLES:
        message = f"The event {study.event!r} needs at most {MOST_VECTOR_POLES} marked poles."
        yield Problem(Lack.EVENT, message, "Use the event 'all'.")
        return
    try:
        event_states(study.event, len(study.poles))
    except InputError as error:
        yield Problem(Lack.EVENT, str(error), "")


def _with_laws(study: Study) -> Iterator[Problem]:
    if study.default_law is None and (bare := [edge for edge in study.network.edges if edge.law is None]):
        remedy = "Give each a law, or give a default (--p or --q)."
        yield Problem(
            Lack.LAW, f"{_subject(bare, [], 'has', 'have')} no probability.", remedy, _ids(bare, [])
        )
    for lack, condition, words, remedy in (
        (Lack.TIME, "time", "a time t", "Give one (--time T)."),
        (Lack.H, "h", "the scale h", "Give it, between 0 and 1 (--h H)."),
    ):
        if getattr(study, condition) is None and any(kind.needs == condition for kind in study.law_kinds):
            edges = [e for e in study.network.edges if (law := study.law_of(e)) and law.needs == condition]
            vertices = [
                v for v in study.failing_vertices if (law := study.law_of(v)) and law.needs == condition
            ]
            kinds = " or ".join(sorted(kind.title for kind in study.law_kinds if kind.needs == condition))
            message = (
                f"{_subject(edges, vertices, 'follows', 'follow')} the {kinds} law, which needs {words}."
            )
            yield Problem(lack, message, remedy, _ids(edges, vertices))


def _subject(edges: list[Edge], vertices: list[Vertex], singular: str, plural: str) -> str:
    names = [edge.name for edge in edges] + [vertex.label for vertex in vertices]
    if len(names) == 1:
        return f"{'Edge' if edges else 'Vertex'} {names[0]} {singular}"
    noun = "elements" if edges and vertices else "edges" if edges else "vertices"
    return f"{len(names)} {noun} ({some_of(names, 3)}) {plural}"


def _ids(edges: list[Edge], vertices: list[Vertex]) -> Elements:
    return Elements(frozenset(vertex.id for vertex in vertices), frozenset(edge.id for edge in edges))
