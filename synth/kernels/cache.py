"""Keeps the compiled kernels on disk, outside the package, whose folder may be read-only."""

import functools
import hashlib
import os
import shutil
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

import platformdirs


def cache_folder() -> Path:
    """Named after all the kernels' sources, as numba itself would notice a change in only one of them."""
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{here} {sys.version} {version('numba')}".encode())
    for source in sorted(here.glob("*.py")):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("stretto")
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


def is_compiled() -> bool:
    return any(cache_folder().glob("*/*.nbc"))


@functools.cache
def load_callback() -> Any:
    from synth.kernels.callback import compile_callback

    folder = cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return compile_callback(folder)
    except Exception:
        # A damaged cache or a full disk shows as any kind of error; a real fault will come again.
        shutil.rmtree(folder, ignore_errors=True)
        return compile_callback(None)
