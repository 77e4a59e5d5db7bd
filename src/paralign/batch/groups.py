"""Aligns any number of text pairs in bounded memory, a group at a time.

The pairs of a group are aligned together and teach each other. What the first group teaches is given to
every later one. Those do not depend on each other, so they may run anywhere and in any order.

Running out of memory says something of the machine and nothing of the texts, so it raises `MemoryError`.
A caller that reports each failed pair, and keeps nothing for a later run, may ask to `salvage` the others.
"""

from __future__ import annotations

from paralign.errors import InputError
from paralign.executors import map_chunks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import TypeVar

    from paralign.executors import Workers
    from paralign.sentences.alignment import Alignment
    from paralign.sentences.engine import Engine
    from paralign.sentences.model import Model
    from paralign.sentences.pairs import Pair
    from paralign.text.document import Document

    Item = TypeVar("Item")


class GroupSizes:
    """In characters. They shape the result, so they must not depend on the machine."""

    __slots__ = ()

    together = 8_000_000  # Pairs of this size learn together. It is about six novels with their translations.
    separate = 200_000  # Pairs that are each aligned alone travel in groups of this size.
    overhead = 200  # A pair counts for this much besides its text, so that empty files fill a group too.


SIZES = GroupSizes()
OUT_OF_MEMORY = "out of memory"


class Aligned:
    """Each pair's alignment, or why it has none; `notes` on the group; and its `model`, if asked for."""

    __slots__ = ("alignments", "model", "notes")

    def __init__(self, alignments: Sequence[Alignment | str], notes: list[str], model: Model | None) -> None:
        self.alignments, self.notes, self.model = alignments, notes, model


def grouped(items: Iterable[Item], measure: Callable[[Item], int], limit: int) -> Iterator[list[Item]]:
    """Runs of `items`, each ending with the item that takes it to `limit`."""
    group: list[Item] = []
    size = 0
    for item in items:
        group.append(item)
        size += measure(item) + SIZES.overhead
        if size >= limit:
            yield group
            group, size = [], 0
    if group:
        yield group


def summed(first: Model | None, second: Model | None) -> Model | None:
    """Counts are floats, so the order of summing shows in the last digits; callers keep to the groups'."""
    return first.merged(second) if first is not None and second is not None else first or second


def size_of(texts: Iterable[Document]) -> int:
    return sum([len(document.text) for document in texts])


def is_teachable(engine: Engine) -> bool:
    """The published methods have no use for the first group's model."""
    return engine.method == "default"


def taught(engine: Engine, model: Model | None) -> Engine:
    """A copy of `engine` that knows `model` too."""
    return engine.replace(model=summed(engine.model, model))


def align_all(
    engine: Engine,
    items: Iterable[Item],
    measure: Callable[[Item], int],
    pair_of: Callable[[Item], Pair | None],
    *,
    separate: bool,
    learn: bool,
    executor: Workers | None = None,
    n_at_once: int = 1,
    progress: Callable[[float], object] = lambda share: None,
) -> Iterator[tuple[list[Item], Aligned]]:
    """Yields each group of `items`, in order, with what became of those that have a pair. It salvages.

    `progress` is that of the first group. Pairs that are `separate` are aligned `n_at_once` groups at a
    time. If that is 1, no item is drawn before the one ahead of it has been yielded.
    """

    def pairs_of(group: list[Item]) -> list[Pair]:
        return [pair for pair in map(pair_of, group) if pair is not None]

    limit = SIZES.together if not separate else SIZES.separate if n_at_once > 1 or executor else 0
    pending = grouped(items, measure, limit)
    if not separate:
        first = next(pending, [])
        if not first:
            return
        is_full = sum(map(measure, first)) + SIZES.overhead * len(first) >= limit
        teach, n_at_once = is_full and is_teachable(engine), 1
        aligned = align_first(
            engine,
            pairs_of(first),
            learn=learn,
            teach=teach,
            salvage=True,
            executor=executor,
            progress=progress,
        )
        engine = taught(engine, aligned.model if teach else None)
        yield first, aligned
        del first, aligned

    waiting: list[list[Item]] = []

    def sent() -> Iterator[list[Pair]]:
        for group in pending:
            waiting.append(group)
            yield pairs_of(group)

    for aligned in align_groups(
        engine, sent(), separate=separate, learn=learn, salvage=True, executor=executor, n_at_once=n_at_once
    ):
        yield waiting.pop(0), aligned


def align_first(
    engine: Engine,
    pairs: Sequence[Pair],
    *,
    learn: bool,
    teach: bool = False,
    salvage: bool = False,
    executor: Workers | None,
    progress: Callable[[float], object],
) -> Aligned:
    """Aligns the group that the others wait for. Only local work can tell its `progress`.

    It gives a model if it is to `learn` one for saving, or to `teach` the other groups.
    """
    if executor is None:
        task = _Task(engine, learn=learn or teach, spelt=learn, salvage=salvage)
        return task.together(pairs, progress)
    (aligned,) = align_groups(engine, [pairs], learn=learn or teach, salvage=salvage, executor=executor)
    return aligned


def align_groups(
    engine: Engine,
    groups: Iterable[Sequence[Pair]],
    *,
    separate: bool = False,
    learn: bool,
    salvage: bool = False,
    executor: Workers | None,
    n_at_once: int = 1,
) -> Iterator[Aligned]:
    """Aligns groups that are independent of each other, and yields them in order.

    Without an executor, `n_at_once` groups share the aligner's threads.
    """
    if executor is not None:
        engine = engine.replace(threads=1)
    elif n_at_once > 1:
        engine = engine.replace(threads=max(1, engine.n_threads // n_at_once))
    task = _Task(engine, learn=learn, spelt=True, salvage=salvage)
    work = _Task.each if separate else _Task.together
    return map_chunks(work, task, groups, executor=executor, threads=n_at_once)


class _Task:
    """How groups are aligned. A worker is sent this once."""

    def __init__(self, engine: Engine, *, learn: bool, spelt: bool, salvage: bool) -> None:
        self._engine, self._learn, self._spelt, self._salvage = engine, learn, spelt, salvage

    def together(self, pairs: Sequence[Pair], progress: Callable[[float], object] | None = None) -> Aligned:
        """Aligns `pairs` together. To salvage them it gives up the largest, and then half at a time.

        The rest still learn together, so they come out as they would if the lost pairs had not been given.
        """
        kept = list(range(len(pairs)))
        while True:
            try:
                aligned = self._attempt([pairs[k] for k in kept], progress)
                break
            except MemoryError:
                if not self._salvage or not kept:
                    raise
            kept.sort(key=lambda k: sum(map(len, pairs[k].source)) + sum(map(len, pairs[k].target)))
            kept = sorted(kept[: -1 if len(kept) == len(pairs) else len(kept) // 2])
        found = dict(zip(kept, aligned.alignments, strict=True))
        return Aligned([found.get(k, OUT_OF_MEMORY) for k in range(len(pairs))], aligned.notes, aligned.model)

    def each(self, pairs: Sequence[Pair]) -> Aligned:
        """Aligns each of `pairs` alone."""
        alignments: list[Alignment | str] = []
        model = None
        for pair in pairs:
            alone = self.together([pair])
            alignments += alone.alignments
            model = summed(model, alone.model)
        return Aligned(alignments, [], model)

    def _attempt(self, pairs: Sequence[Pair], progress: Callable[[float], object] | None) -> Aligned:
        """If the engine refuses the group, each pair is tried alone, so that one cannot spoil the rest."""
        if not pairs:
            return Aligned([], [], None)
        try:
            outcome = self._engine.run(pairs, progress)
            model = outcome.model(spelt=self._spelt) if self._learn else None
        except InputError as error:
            return Aligned([str(error)], [], None) if len(pairs) == 1 else self.each(pairs)
        return Aligned(outcome.alignments, outcome.notes, model)
