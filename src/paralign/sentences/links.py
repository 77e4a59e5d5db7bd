"""The result of a method whose links may cross."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, overload


class Link(NamedTuple):
    """A target sentence and the source sentences that chose it, which need not be neighbours.

    `source` and `target` hold sentence numbers, from 0; one is empty for a sentence with no partner.
    `score` is from 0 to 1 and ranks links, but is not a probability.
    """

    source: tuple[int, ...]
    target: tuple[int, ...]
    score: float


class Links(Sequence[Link]):
    """A sequence of links that holds every sentence of both texts once, in the order of the target.

    Unlike the beads of an `Alignment` they may cross. `notes` and `signature` are as there.
    """

    __slots__ = ("_links", "notes", "signature")

    def __init__(self, links: Iterable[Link], *, notes: Iterable[str] = (), signature: str = "") -> None:
        """The constructor is private."""
        self._links = list(links)
        self.notes = tuple(notes)
        self.signature = signature

    @property
    def crosses(self) -> bool:
        """Whether the linked source sentences are anywhere out of the target's order."""
        linked = (i for link in self._links if link.target for i in link.source)
        return any(before > after for before, after in pairwise(linked))

    def __len__(self) -> int:
        return len(self._links)

    @overload
    def __getitem__(self, index: int) -> Link: ...
    @overload
    def __getitem__(self, index: slice) -> list[Link]: ...
    def __getitem__(self, index: int | slice) -> Link | list[Link]:
        return self._links[index]

    def __iter__(self) -> Iterator[Link]:
        return iter(self._links)

    def __eq__(self, other: object) -> bool:
        return self._links == other._links if isinstance(other, Links) else NotImplemented

    def __repr__(self) -> str:
        return f"<{len(self)} Links, {'some' if self.crosses else 'none'} crossing>"
