import pytest
from hypothesis import given
from hypothesis import strategies as st

from pals_gui.errors import InputError
from pals_gui.model.states import event_states, event_text, is_monotone, named_events, partition_text, states


def numbers(event):
    return {at + 1 for at in event_states(event, 4)}


@pytest.mark.parametrize("poles, bell", [(2, 2), (3, 5), (4, 15), (5, 52), (6, 203)])
def test_states_run_from_all_apart_to_all_joined(poles, bell):
    every = states(poles)
    assert len(set(every)) == len(every) == bell
    assert (every[0], every[-1]) == (tuple(range(poles)), (0,) * poles)


def test_four_poles_have_the_published_numbers():
    texts = [partition_text(state) for state in states(4)]
    assert (texts[2], texts[6], texts[8], texts[10], texts[13]) == (
        "13|2|4",
        "14|23",
        "13|24",
        "1|2|34",
        "1|234",
    )


def test_the_named_events_of_a_four_pole():
    assert numbers("all") == {15}
    assert numbers("any") == set(range(1, 16)) - {1, 2, 11, 12}
    assert numbers("fed") == {7, 9, 13, 14, 15}
    assert numbers("pair:1,3") == numbers(" Pair: 3, 1") == {3, 6, 9, 13, 15}
    assert numbers("s9, S15") == numbers("13|24,1234") == {9, 15}


@pytest.mark.parametrize(
    "event, poles",
    [("any", 3), ("pair:1,1", 4), ("pair:1,5", 4), ("pair", 4), ("S16", 4), ("S1", 3), ("", 4)],
)
def test_an_event_that_does_not_fit_is_refused(event, poles):
    with pytest.raises(InputError, match=f"The event '{event}'"):
        event_states(event, poles)


@given(st.data(), st.integers(2, 6))
def test_any_set_of_states_reads_back_from_its_text(data, poles):
    chosen = data.draw(st.frozensets(st.integers(0, len(states(poles)) - 1), min_size=1))
    assert event_states(event_text(chosen, poles), poles) == chosen


@pytest.mark.parametrize("poles", range(2, 7))
def test_named_events_keep_their_names_and_survive_merging(poles):
    for event in named_events(poles):
        assert event_text(event_states(event, poles), poles) == event
        assert is_monotone(event_states(event, poles), poles)


def test_an_event_that_a_working_edge_can_end_is_not_monotone():
    assert is_monotone(event_states("S9,S15", 4), 4)
    assert not is_monotone(event_states("S9", 4), 4)
    assert not is_monotone(event_states("S3,S15", 4), 4)
