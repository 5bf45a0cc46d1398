"""Keeps a copy of each file that a change reads, so that a saved session can do without the originals."""

import os
from collections.abc import Mapping, Sequence

from lang.core.commands import Marking
from lang.core.runtime import Host
from lang.errors import ProgramError
from lang.music.phrase import Phrase


class Archive:
    """A host that answers from its copies where it has them."""

    def __init__(self, host: Host, folder: str = ".", files: Mapping[str, bytes] | None = None) -> None:
        self._host, self._folder = host, folder
        self.files = dict(files or {})
        """By path from the source's folder. A sample folder's name ends in '/', and its content is a listing."""

    @property
    def instruments(self) -> Sequence[str]:
        return self._host.instruments

    def read(self, path: str) -> bytes:
        if self._key(path) not in self.files:
            self.files[self._key(path)] = self._host.read(path)
        return self.files[self._key(path)]

    def write(self, path: str, music: Phrase, markings: Sequence[Marking]) -> None:
        self._host.write(path, music, markings)
        self.files.pop(self._key(path), None)

    def find_samples(self, folder: str) -> Mapping[str, tuple[str, ...]]:
        key = self._key(folder) + "/"
        if key in self.files:
            rows = [line.split("\t") for line in os.fsdecode(self.files[key]).splitlines()]
            listed = {name: tuple(paths) for name, *paths in rows if paths}
            if all(os.path.exists(paths[0]) for paths in listed.values()):
                return listed
            return listed | self._moved_samples(folder)
        samples = self._host.find_samples(folder)
        self.files[key] = os.fsencode(
            "".join("\t".join((name, *paths)) + "\n" for name, paths in samples.items())
        )
        return samples

    def read_key(self) -> str:
        return self._host.read_key()

    def warn(self, warning: ProgramError) -> None:
        self._host.warn(warning)

    def _moved_samples(self, folder: str) -> dict[str, tuple[str, ...]]:
        try:
            return dict(self._host.find_samples(folder))
        except ProgramError as error:
            self.warn(ProgramError(f"{error.message}, so its samples will be silent"))
            return {}

    def _key(self, path: str) -> str:
        return os.path.normpath(path.removeprefix(self._folder + os.sep)).replace(os.sep, "/")


class Silenced(Archive):
    """A host for reading ahead or aside, which neither warns nor writes."""

    def write(self, path: str, music: Phrase, markings: Sequence[Marking]) -> None:
        return

    def warn(self, warning: ProgramError) -> None:
        return
