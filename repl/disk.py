"""Reading and writing files, with every failure a clear error that leaves the old file whole."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

from lang.errors import ProgramError, did_you_mean
from lang.files.text import decoded
from lang.source import Source

_BIGGEST_FILE = 256_000_000


def read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(_BIGGEST_FILE + 1) if os.fstat(file.fileno()).st_size <= _BIGGEST_FILE else None
    except FileNotFoundError:
        raise ProgramError(f"there is no file called {os.path.normpath(path)}{_similar_file(path)}") from None
    except (OSError, ValueError) as error:
        raise ProgramError(f"cannot read {os.path.normpath(path)}: {_cause(error)}") from None
    if data is None or len(data) > _BIGGEST_FILE:
        raise ProgramError(f"{path} is too big; the limit is {_BIGGEST_FILE // 10**6} MB")
    return data


def source_of_file(path: str, data: bytes | None = None, language: str = "stretto") -> Source:
    return Source(
        path, decoded(read_file(path) if data is None else data, path, language), os.path.dirname(path) or "."
    )


def write_file(path: str, data: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(data)


@contextlib.contextmanager
def replacing(path: str) -> Iterator[Path]:
    """Gives a new, empty file, which takes the place of `path` only if the block succeeds."""
    try:
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise ProgramError(
                f"cannot write {path}: there is no folder called {os.path.dirname(path) or target.parent}"
            )
        if target.exists() and not target.is_file():
            raise ProgramError(f"cannot write {path}: it is a {'folder' if target.is_dir() else 'device'}")
        if target.exists() and not os.access(target, os.W_OK):
            raise ProgramError(f"cannot write {path}: it is read-only")
        draft = target.with_name(f".stretto-{secrets.token_hex(6)}.part")
        draft.touch(exist_ok=False)
    except (OSError, ValueError) as error:
        raise ProgramError(f"cannot write {path}: {_cause(error)}") from None
    try:
        yield draft
        with open(draft, "rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ProgramError(f"cannot write {path}: {_cause(error)}") from None
    finally:
        draft.unlink(missing_ok=True)


def _cause(error: Exception) -> str:
    cause = getattr(error, "strerror", None) or str(error)
    return cause[:1].lower() + cause[1:]


def _similar_file(path: str) -> str:
    try:
        return did_you_mean(os.path.basename(path), os.listdir(os.path.dirname(path) or ".")[:2000])
    except OSError:
        return ""
