from hypothesis import given
from hypothesis import strategies as st

from lang.core.strip import Strip

sizes = st.sampled_from([0, 1, 2, 63, 64, 65, 200, 4096, 4200])
steps = st.tuples(st.sampled_from(["append", "prepend", "behead", "curtail", "stride", "put"]), sizes)


@given(sizes, st.lists(steps, max_size=8))
def test_a_strip_behaves_as_a_list(size, steps):
    model, strip = list(range(size)), Strip(range(size))
    for step, count in steps:
        new = list(range(-count, 0))
        cut = {
            "behead": slice(count, None),
            "curtail": slice(-count or None),
            "stride": slice(count, None, -3),
        }
        if step in cut:
            model, strip = model[cut[step]], strip[cut[step]]
        elif step == "append":
            model, strip = model + new, strip + Strip(new)
        elif step == "prepend":
            model, strip = new + model, Strip(new) + strip
        elif count < len(model):
            model[count], strip = "put", strip.with_item(count, "put")
        assert (list(strip), len(strip), strip) == (model, len(model), Strip(model))
        assert [strip[index] for index in range(0, len(model), 61)] == model[::61]


def test_strips_that_differ_only_at_the_end_are_unequal():
    assert Strip(range(130)) != Strip(range(130)).with_item(129, 0)


def test_shrinking_at_either_end_copies_no_whole_page():
    strip = Strip(range(10_000))
    assert strip[1:9999]._back[1] is strip._back[1]
