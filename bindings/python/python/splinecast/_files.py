"""Paths and open files."""

import gzip
import io
import os
from collections.abc import Iterable
from typing import IO, Any

from . import _native

Path = str | os.PathLike[str]
Target = Path | IO[bytes]
Source = Path | bytes | IO[bytes] | IO[str]


def path_of(target: Any) -> str | None:
    """`None` for an open file."""
    if isinstance(target, str | os.PathLike):
        return os.fsdecode(target)
    if not hasattr(target, "write") or isinstance(target, io.TextIOBase):
        raise TypeError(f"file must be a path or an open binary file, not {type(target).__name__}")
    return None


def is_packed(path: str) -> bool:
    return path.lower().endswith((".gz", ".svgz"))


def write(target: Any, content: bytes) -> None:
    """A path is written whole or not at all, and gzipped if its name asks for that."""
    if (path := path_of(target)) is None:
        target.write(content)
    else:
        _native.write_file(path, gzip.compress(content, 6, mtime=0) if is_packed(path) else content)


def sources_in(given: Any) -> list[Any]:
    """One file, or several."""
    is_one = isinstance(given, str | bytes | bytearray | memoryview) or hasattr(given, "read")
    return [given] if is_one or not isinstance(given, Iterable) else list(given)


def input_of(source: Any) -> str | tuple[str, bytes]:
    """A path; or else a name for messages, with the content."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, str | bytes | bytearray | memoryview):
        raise TypeError(f"a file must be a path, bytes or an open file, not {type(source).__name__}")
    return str(getattr(source, "name", "the data")), content.encode() if isinstance(content, str) else bytes(content)
