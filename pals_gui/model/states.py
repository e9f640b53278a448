"""The ways in which poles can be joined, and events: the sets of those states that count as success.

A state gives, for each pole, the lowest pole of its group, counting from 0: `13|2|4` is (0, 1, 0, 3).
An event is text: `all`, `pair:I,J`, `any`, `fed`, or a list of states such as `S9,S15` or `12|3,123`.
"""

import re
from functools import cache
from itertools import combinations

from pals_gui.errors import InputError

State = tuple[int, ...]
MOST_VECTOR_POLES = 6
ALL_JOINED = "all"

_FOUR_POLE_ORDER = (
    *("1|2|3|4", "12|3|4", "13|2|4", "14|2|3", "1|23|4", "123|4", "14|23", "1|24|3"),
    *("13|24", "124|3", "1|2|34", "12|34", "134|2", "1|234", "1234"),
)
_INPUTS, _OUTPUTS = (0, 1), (2, 3)


def partition_text(state: State) -> str:
    groups = (
        "".join(str(pole + 1) for pole, at in enumerate(state) if at == first) for first in sorted(set(state))
    )
    return "|".join(groups)


@cache
def states(pole_count: int) -> tuple[State, ...]:
    """Every state, from all apart to all joined. Four poles follow the published order S1..S15."""
    found: list[State] = [()]
    for pole in range(pole_count):
        found = [(*state, first) for state in found for first in (*sorted(set(state)), pole)]
    if pole_count == 4:
        return tuple(sorted(found, key=lambda state: _FOUR_POLE_ORDER.index(partition_text(state))))
    return tuple(sorted(found, key=lambda state: (-len(set(state)), state)))


@cache
def state_names(pole_count: int) -> tuple[str, ...]:
    if pole_count == 4:
        return tuple(f"S{number}" for number in range(1, 16))
    return tuple(map(partition_text, states(pole_count)))


def event_states(event: str, pole_count: int) -> frozenset[int]:
    """The places in `states(pole_count)` of the states in which the event holds."""
    listed = list(enumerate(states(pole_count)))
    text = "".join(event.split()).lower()
    if text == ALL_JOINED:
        return frozenset({len(listed) - 1})
    if text in ("any", "fed"):
        if pole_count != 4:
            raise InputError(
                f"The event {event!r} needs 4 poles, not {pole_count}. Mark 4, or use the event 'all'."
            )
        quantifier = any if text == "any" else all
        return frozenset(
            at for at, state in listed if quantifier(state[pole] in _INPUTS for pole in _OUTPUTS)
        )
    if text.startswith("pair"):
        pair = re.fullmatch(r"pair:([1-9]),([1-9])", text)
        if not pair or pair[1] == pair[2] or max(int(pair[1]), int(pair[2])) > pole_count:
            raise InputError(
                f"The event {event!r} needs two different pole numbers from 1 to {pole_count}, like pair:1,2."
            )
        return frozenset(at for at, state in listed if state[int(pair[1]) - 1] == state[int(pair[2]) - 1])
    names = state_names(pole_count)
    place = {key: at for at, state in listed for key in (names[at].lower(), partition_text(state))}
    for word in text.split(","):
        if word not in place:
            raise InputError(
                f"The event {event!r} is not known for {pole_count} poles. "
                f"Use all, pair:I,J, any, fed, or states such as {names[-2]},{names[-1]}."
            )
    return frozenset(place[word] for word in text.split(","))


def named_events(pole_count: int) -> dict[str, str]:
    """The events that have a name, each with its meaning in words."""
    named = {ALL_JOINED: "All poles are joined"}
    if pole_count == 4:
        named |= {"any": "Some input reaches some output", "fed": "Every output is fed"}
    if 2 < pole_count <= MOST_VECTOR_POLES:
        pairs = combinations(range(1, pole_count + 1), 2)
        named |= {
            f"pair:{first},{second}": f"Poles {first} and {second} are joined" for first, second in pairs
        }
    return named


def event_text(chosen: frozenset[int], pole_count: int) -> str:
    """The event that holds in exactly these states, by its name if it has one."""
    for event in named_events(pole_count):
        if event_states(event, pole_count) == chosen:
            return event
    return ",".join(state_names(pole_count)[at] for at in sorted(chosen))


def is_monotone(chosen: frozenset[int], pole_count: int) -> bool:
    """Whether the event stays true when groups merge, so that a working edge can never harm it."""
    every = states(pole_count)
    held = {every[at] for at in chosen}
    return all(
        tuple(low if first == high else first for first in state) in held
        for state in held
        for low, high in combinations(sorted(set(state)), 2)
    )
