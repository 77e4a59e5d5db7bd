"""Output files that appear whole or not at all."""

from __future__ import annotations

import os
import stat

from paralign.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO


class WholeFile:
    """``with WholeFile(path) as stream`` writes bytes beside `path`, and moves them there on success.

    Devices and pipes are written directly. A failure to write raises `InputError`, which names the path.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._name = os.fspath(path)
        self._final = self._draft = ""

    def __enter__(self) -> BinaryIO:
        try:
            mode = _mode(self._name, follow_links=False)
            is_link = mode is not None and stat.S_ISLNK(mode)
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


def _mode(path: str, *, follow_links: bool) -> int | None:
    try:
        return os.stat(path, follow_symlinks=follow_links).st_mode
    except FileNotFoundError:
        return None
