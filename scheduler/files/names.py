"""Names that came from users and their files."""

import re

_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def plain(name: str) -> str:
    """The name with nothing in it that a terminal would obey, or that UTF-8 or XML cannot hold."""
    return _NOT_TEXT.sub(" ", name)
