"""The result of reordering, and of a method whose links may cross."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, overload


class Link(NamedTuple):
    """Sentences that translate each other, which need not be neighbours.

    `source` and `target` hold sentence numbers, from 0; one is empty for a sentence with no partner.
    `score` is from 0 to 1. It is a probability if the links are `calibrated`, and else only ranks them.
    """

    source: tuple[int, ...]
    target: tuple[int, ...]
    score: float


class Links(Sequence[Link]):
    """A sequence of links that holds every sentence of both texts once.

    Unlike the beads of an `Alignment` they may cross. `notes` and `signature` are as there. Those of
    `reorder` are in the order of the source, and `calibrated`. Those of "coefficients" are in the order of
    the target.
    """

    __slots__ = ("_links", "calibrated", "notes", "signature")

    def __init__(
        self,
        links: Iterable[Link],
        *,
        notes: Iterable[str] = (),
        signature: str = "",
        calibrated: bool = False,
    ) -> None:
        """The constructor is private."""
        self._links = list(links)
        self.notes = tuple(notes)
        self.signature, self.calibrated = signature, calibrated

    @property
    def crosses(self) -> bool:
        """Whether the linked sentences of one side are anywhere out of the other side's order."""
        pairs = [link for link in self._links if link.source and link.target]
        sides = [i for link in pairs for i in link.source], [j for link in pairs for j in link.target]
        return any(before > after for linked in sides for before, after in pairwise(linked))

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
