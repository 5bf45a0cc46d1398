import pytest

from repl.arguments import parse_arguments


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("rendr a.stretto", "there is no command or file called rendr; did you mean 'render'?"),
        ("docter", "did you mean 'doctor'?"),
        ("render a.stretto --bar 4", "cannot use --bar 4; did you mean '--bars'?"),
        ("play a.stretto b.stretto", "cannot use b.stretto\n"),
    ],
)
def test_a_slip_on_the_command_line_is_named(folder, capsys, words, complaint):
    with pytest.raises(SystemExit, match="2"):
        parse_arguments(words.split())
    assert complaint in capsys.readouterr().err


def test_a_file_may_be_named_like_a_command(folder):
    (folder / "demos.stretto").touch()
    assert parse_arguments(["demos"]).file == "demos"
