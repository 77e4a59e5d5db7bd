"""Output files that appear whole or not at all."""

from __future__ import annotations

import os
import stat

from paralign.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

_MOST_LINKS = 40  # Linux follows no more.


class WholeFile:
    """``with WholeFile(path) as stream`` writes bytes beside `path`, and moves them there on success.

    Devices and pipes are written directly. So is a file that is already open and named by its descriptor,
    such as ``/dev/stdout``, which keeps what it holds. A failure raises `InputError`, which names the path.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._name = os.fspath(path)
        self._final = self._draft = ""

    def __enter__(self) -> BinaryIO:
        try:
            mode = _mode(self._name, follow_links=False)
            is_link = mode is not None and stat.S_ISLNK(mode)
            if mode is not None and (shared := _open_descriptor(self._name)):
                self._stream = shared
                return shared
            if is_link:
                mode = _mode(self._name, follow_links=True)
            if mode is None or stat.S_ISREG(mode):
                self._final = os.path.realpath(self._name) if is_link else self._name
                self._draft = os.path.join(os.path.dirname(self._final), f".{os.urandom(6).hex()}.partial")
            self._stream = open(self._draft, "xb") if self._draft else open(self._name, "wb")
        except OSError as error:
            raise self._refusal(error) from None
        self._mode = mode
        return self._stream

    def __exit__(self, kind: object, failure: BaseException | None, traceback: object) -> None:
        try:
            self._stream.close()
            if failure is None and self._draft:
                if self._mode is not None:
                    os.chmod(self._draft, stat.S_IMODE(self._mode))
                os.replace(self._draft, self._final)
                self._draft = ""
        except OSError as error:
            failure = failure or error
        finally:
            if self._draft and os.path.exists(self._draft):
                os.unlink(self._draft)
        if isinstance(failure, BrokenPipeError):
            raise failure
        if isinstance(failure, OSError):
            raise self._refusal(failure) from None

    def _refusal(self, error: OSError) -> InputError:
        return InputError(f"{self._name}: cannot write: {error.strerror or error}")


def _open_descriptor(path: str) -> BinaryIO | None:
    """A stream that writes on where a descriptor stands, if `path` or a link from it names one."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isascii() and name.isdigit():
            parts = os.path.realpath(folder).split("/")
            is_in_proc = parts[:2] == ["", "proc"] and parts[-1] == "fd"
            if parts == ["", "dev", "fd"] or (is_in_proc and parts[2] == os.readlink("/proc/self")):
                return open(os.dup(int(name)), "wb")
            if is_in_proc:  # The descriptor of another process cannot be shared.
                return open(path, "ab")
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _mode(path: str, *, follow_links: bool) -> int | None:
    try:
        return os.stat(path, follow_symlinks=follow_links).st_mode
    except FileNotFoundError:
        return None
