"""Every declared function is explained, and its examples do what they say."""

import pytest

from lang import reference
from lang.library import LIBRARY
from lang.music.harmony import QUALITIES
from lang.music.scales import SCALES
from synth.catalog import INSTRUMENTS
from tests.programs import MemoryHost, run, shown

EXAMPLES = [builtin for builtin in LIBRARY.declared if builtin.example]
NAMES = sorted(name for name in LIBRARY.names() if name.isidentifier())


def test_the_page_is_up_to_date():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run python -m lang.reference"


def test_every_function_has_help_and_an_example():
    explained = {builtin.signature.name for builtin in EXAMPLES if builtin.help}
    assert [name for name in NAMES if name not in explained] == []
    assert all(reference.help_for(name) for name in NAMES)


def test_no_form_is_declared_twice():
    for name in LIBRARY.names():
        forms = [(each.signature.parameters, each.signature.is_value) for each in LIBRARY.overloads(name)]
        assert len(set(forms)) == len(forms), name


@pytest.mark.parametrize("builtin", EXAMPLES, ids=lambda builtin: builtin.declaration)
def test_example(builtin):
    host = MemoryHost(instruments=tuple(INSTRUMENTS))
    assert builtin.signature.name in builtin.example or not builtin.signature.name.isidentifier()
    if builtin.gives is None:
        assert run(builtin.example, bars=4, host=host, tolerant=True).problems == []
    else:
        assert shown(builtin.example, host) == builtin.gives


def test_help_for_a_function_a_subject_and_neither():
    assert "C4q.transpose(7)  →  G4q" in reference.help_for("transpose")
    assert "markov" in reference.help_for("chance")
    assert reference.help_for("nonesuch") is None


def test_the_guide_names_every_scale_and_kind_of_chord():
    guide = reference.PAGE.with_name("theory.md").read_text(encoding="utf-8")
    assert [name for name in (*SCALES, *QUALITIES) if name and f"`{name}`" not in guide] == []
