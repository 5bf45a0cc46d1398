"""Beats++."""

from lang.beats.bridges import BRIDGES
from lang.beats.program import read
from lang.beats.table import TABLE
from lang.beats.types import describe
from lang.core.language import Language

LANGUAGE = Language("beats", TABLE, read, describe, BRIDGES, shadows=False)
