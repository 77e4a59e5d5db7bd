"""Where output goes: a file that appears whole, standard output, or the caller's stream."""

from __future__ import annotations

import os
import sys

from paralign.errors import InputError
from paralign.files import WholeFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO, TypeAlias

    Output: TypeAlias = str | os.PathLike[str] | BinaryIO | None


def path_of(output: Output) -> str | None:
    """The file that `output` names. None for a stream, and for standard output, which is None or ``-``."""
    return os.fspath(output) if isinstance(output, str | os.PathLike) and output != "-" else None


def open_output(output: Output) -> WholeFile | _Borrowed:
    """A context that gives a stream of bytes. A path that ends in ``.gz`` is compressed."""
    path = path_of(output)
    if path is not None:
        return _Compressed(path) if path.lower().endswith(".gz") else WholeFile(path)
    if output is None or isinstance(output, str | os.PathLike):
        if sys.stdout is None:
            raise InputError("standard output: cannot write: it is closed")
        sys.stdout.flush()
        return _Borrowed(sys.stdout.buffer, "standard output")
    if not hasattr(output, "write") or hasattr(output, "encoding"):
        raise TypeError(f"output must be a path or a binary stream, not {type(output).__name__}")
    return _Borrowed(output, str(getattr(output, "name", "the output stream")))


class _Compressed(WholeFile):
    def __enter__(self) -> BinaryIO:
        import gzip

        # Without a name or a time in its header, the same text gives the same bytes.
        self._packer = gzip.GzipFile("", "wb", 6, super().__enter__(), mtime=0)
        return self._packer  # type: ignore[return-value]

    def __exit__(self, kind: object, failure: BaseException | None, traceback: object) -> None:
        try:
            self._packer.close()
        except OSError as error:
            failure = failure or error
        super().__exit__(kind, failure, traceback)


class _Borrowed:
    """A stream that is flushed and left open."""

    def __init__(self, stream: BinaryIO, name: str) -> None:
        self._stream = stream
        self._name = name

    def __enter__(self) -> BinaryIO:
        return self._stream

    def __exit__(self, kind: object, failure: BaseException | None, traceback: object) -> None:
        try:
            if failure is None:
                self._stream.flush()
        except OSError as error:
            failure = error
        if isinstance(failure, BrokenPipeError):
            raise failure
        if isinstance(failure, OSError) and failure.filename is None:
            raise InputError(f"{self._name}: cannot write: {failure.strerror or failure}") from None
