"""Aligns a stream of document pairs, whatever protocol they come in."""

from __future__ import annotations

from paralign.batch import groups
from paralign.errors import InputError
from paralign.sentences.pairs import Pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from paralign.sentences.alignment import Alignment
    from paralign.sentences.engine import Engine
    from paralign.text.document import Document

# A request counts for its text, so that groups are those of `batch`, unless it carries this many times more.
_CARRIED_SHARE = 4


class Request:
    """Number `number` of a stream, from 1. It has either two `texts` or an `error`.

    `carried` is what its protocol needs in order to answer, and is about `n_carried` characters large.
    Once it has been through `Stream.run`, a request without an error has an `alignment`.
    """

    __slots__ = ("alignment", "carried", "error", "n_carried", "number", "texts")

    alignment: Alignment

    def __init__(self, number: int, carried: Any = None, n_carried: int = 0) -> None:
        self.number, self.carried, self.n_carried = number, carried, n_carried
        self.texts: tuple[Document, ...] = ()
        self.error: str | None = None

    def refuse(self, cause: InputError | MemoryError) -> None:
        self.texts, self.error = (), groups.OUT_OF_MEMORY if isinstance(cause, MemoryError) else str(cause)


class Stream:
    """Keeps the `notes` on the run as a whole, and the `model` if it is to `learn` one."""

    def __init__(self, engine: Engine, *, separate: bool, learn: bool = False) -> None:
        self._engine, self._separate, self._learn = engine, separate, learn
        self.notes: list[str] = []
        self.model = engine.model

    def run(self, requests: Iterable[Request]) -> Iterator[list[Request]]:
        """Yields the requests in order, in runs that are ready at the same time."""
        results = groups.align_all(
            self._engine, requests, _size, _pair, separate=self._separate, learn=self._learn
        )
        for group, aligned in results:
            self.notes = self.notes or aligned.notes
            if self._learn:
                self.model = groups.summed(self.model, aligned.model)
            asked = [request for request in group if request.texts]
            for request, alignment in zip(asked, aligned.alignments, strict=True):
                if isinstance(alignment, str):
                    request.error = alignment
                else:
                    request.alignment = alignment
            yield group


def _size(request: Request) -> int:
    return max(groups.size_of(request.texts), request.n_carried // _CARRIED_SHARE)


def _pair(request: Request) -> Pair | None:
    return Pair(request.texts[0], request.texts[1]) if request.texts else None
