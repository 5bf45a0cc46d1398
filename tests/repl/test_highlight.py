import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_for_filename
from pygments.token import Comment, Keyword, Name, Number, String

from lang.languages import LANGUAGES
from repl.highlight import StrettoLexer, lexer_for


@pytest.mark.parametrize(
    ("language", "text", "word", "kind"),
    [
        ("stretto", "loop lead on saw = riff", "on", Keyword),
        ("stretto", "loop lead on saw = riff", "lead", Name.Label),
        ("stretto", "G4h. + Rq", "G4h.", Name.Constant),
        ("stretto", "F#4h.reverse()", "F#4h", Name.Constant),
        ("stretto", "riff.end(0.5)", "end", Name.Function),
        ("stretto", "x = `bd*4 // sd", "sd", String.Symbol),
        ("stretto", "`bd*4`", "4", Number),
        ("stretto", 'print("// no', '"// no', String.Double),
        ("stretto", "file = 3", "file", Name),
        ("stretto", "phrase p /* open", "/* open", Comment.Multiline),
        ("stretto", ":save x", ":save", Keyword.Pseudo),
        ("midilc", "Note n = C#4; /* x */", "Note", Keyword.Type),
        ("midilc", "Note n = C#4; /* x */", "C#4", Name.Constant),
        ("cflat", "(: soft :) x", "(: soft :)", Comment),
        ("beats", "<-- soft --> x", "<-- soft -->", Comment),
        ("ecatz", "while (x)", "while", Keyword),
        ("cmajor", "x // soft", "// soft", Comment),
    ],
)
def test_tokens(language, text, word, kind):
    assert (kind, word) in list(lexer_for(language).get_tokens(text))


@pytest.mark.parametrize("language", LANGUAGES)
@given(text=st.text("aC4#q.`\"\\/*(:)<->|{ \n\té$'", max_size=20))
def test_no_character_is_lost(language, text):
    assert "".join(part for _, part in lexer_for(language).get_tokens(text)) == text


def test_pygments_finds_the_lexer_by_its_entry_point():
    assert isinstance(get_lexer_for_filename("set.stretto"), StrettoLexer)
