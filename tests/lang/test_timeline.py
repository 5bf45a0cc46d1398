from hypothesis import given, settings
from hypothesis import strategies as st

from lang.core.strip import Strip
from lang.core.timeline import Timeline

ENTRIES = st.lists(st.tuples(st.integers(0, 9), st.integers()), max_size=4)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.tuples(ENTRIES, st.booleans(), st.integers(0, 5)), max_size=6))
def test_a_timeline_behaves_as_a_list(steps):
    timeline, plain = Timeline(), []
    for entries, in_front, delay in steps:
        timeline, plain = timeline.delayed(delay), [(start + delay, item) for start, item in plain]
        timeline = Timeline(entries) + timeline if in_front else timeline + Timeline(entries)
        plain = entries + plain if in_front else plain + entries
        if delay < len(plain):
            timeline, plain[delay] = timeline.with_item(delay, 3, 0), (3, 0)
    assert list(timeline) == [timeline[index] for index in range(len(timeline))] == plain


def test_a_long_strip_behaves_as_a_list():
    strip = Strip(range(4000))
    for number in range(4000, 9000):
        strip = Strip([3999 - number]) + strip + Strip([number])
    strip = strip.with_item(1, "front").with_item(13998, "back")
    expected = [-5000, "front", *range(-4998, 8998), "back", 8999]
    assert list(strip) == [strip[index] for index in range(len(strip))] == expected
