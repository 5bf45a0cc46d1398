"""Stretto's library, a module for each subject. Importing a module declares its functions in the table."""

from importlib import import_module
from pkgutil import iter_modules

from lang.library.table import LIBRARY

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["LIBRARY"]
