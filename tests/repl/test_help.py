import re
import wave

import pytest

from lang.library import LIBRARY
from lang.stretto.words import KEYWORDS, TYPE_NAMES
from repl.colon import COMMANDS
from repl.help import EXAMPLE_INDENT, has_help, help_text, topic_names
from repl.topics import TOPICS
from synth.catalog import INSTRUMENTS
from tests.stage import Stage


def test_every_word_of_the_language_has_help():
    functions = filter(str.isidentifier, LIBRARY.names())
    words = [
        *KEYWORDS,
        *TYPE_NAMES,
        *functions,
        *COMMANDS,
        *(f":{name}" for name in COMMANDS),
        *topic_names(),
    ]
    assert [word for word in words if not has_help(word)] == []


@pytest.mark.parametrize("topic", ["", *TOPICS, *INSTRUMENTS])
def test_the_example_plays(topic, folder):
    (folder / "canon.stretto").write_text("play C4q")
    (folder / "breaks").mkdir()
    with wave.open(str(folder / "breaks" / "amen.wav"), "w") as sample:
        sample.setparams((1, 2, 8000, 0, "NONE", ""))
        sample.writeframes(bytes(200))
    example = re.search(rf"(?m)(?:^{EXAMPLE_INDENT}(?! {{5}}).*\n)+", help_text(topic))[0]
    stage, text = Stage(), ""
    for line in example.splitlines(keepends=True):
        text += line
        if not stage.console.is_unfinished(text):
            stage.type(text).wait(0.5)
            text = ""
    stage.wait(10).finish()
    assert (stage.errors, text) == ([], "")
    assert stage.take.notes or topic == "samples"


@pytest.mark.parametrize("topic", ["", "keys", "commands", "instruments", *TOPICS])
def test_it_fits_80_columns(topic):
    assert max(map(len, help_text(topic).splitlines())) <= 80


@pytest.mark.parametrize(
    ("topic", "said"),
    [
        ("Transpose()", "transpose("),
        (":save", ":save [FILE]"),
        ("solo", "take the names of loops"),
        ("paterns", "did you mean 'pattern"),
        ("qqqq", ":help lists the topics"),
    ],
)
def test_topics(topic, said):
    assert said in help_text(topic)
