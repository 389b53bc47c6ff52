"""An oracle on its way to another process."""

import os
import tempfile
from pathlib import Path
from typing import NamedTuple

from keyportal import _native


class MappedFile(NamedTuple):
    """A file that processes share, and what tells it from one that has taken its place."""

    path: str
    identity: tuple[int, ...]

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> "MappedFile":
        status = os.stat(path)
        return cls(os.path.abspath(path), (status.st_ino, status.st_size, status.st_mtime_ns))

    def is_unchanged(self) -> bool:
        return os.path.exists(self.path) and self.at(self.path) == self

    def open(self) -> _native.Oracle:
        """Its checksums are not read again."""
        native = _native.Oracle.open(self.path, False, True, 1)
        if not self.is_unchanged():
            raise ValueError(f"{self.path} was replaced after its oracle was pickled")
        return native


def packed(native: _native.Oracle, mapped: MappedFile | None) -> MappedFile | bytes:
    """The file that it maps, or else the bytes of its saved file."""
    if mapped and mapped.is_unchanged():
        return mapped
    with tempfile.TemporaryDirectory() as folder:
        native.save(Path(folder, "oracle"), 1)
        return Path(folder, "oracle").read_bytes()


def from_bytes(content: bytes) -> _native.Oracle:
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        return _native.Oracle.open(file.name, True, False, 1)
