"""Aligns any number of text pairs in bounded memory, a group at a time.

The pairs of a group are aligned together and teach each other. What the first group teaches is given to
every later one. Those do not depend on each other, so they may run anywhere and in any order.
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

    together = 8_000_000  # of pairs that learn together: about six novels with their translations
    separate = 200_000  # of pairs that are each aligned alone, and only travel together
    overhead = 200  # what a pair counts for besides its text, so that empty files fill a group too


SIZES = GroupSizes()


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


def align_first(
    engine: Engine,
    pairs: Sequence[Pair],
    *,
    learn: bool,
    teach: bool = False,
    executor: Workers | None,
    progress: Callable[[float], object],
) -> Aligned:
    """Aligns the group that the others wait for. Only local work can tell its `progress`.

    It gives a model if it is to `learn` one for saving, or to `teach` the other groups.
    """
    if executor is None:
        return _align_together(engine, pairs, learn=learn or teach, spelt=learn, progress=progress)
    (aligned,) = align_groups(engine, [pairs], learn=learn or teach, executor=executor)
    return aligned


def align_groups(
    engine: Engine,
    groups: Iterable[Sequence[Pair]],
    *,
    separate: bool = False,
    learn: bool,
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
    return map_chunks(_work, (engine, separate, learn), groups, executor=executor, threads=n_at_once)


def _work(task: tuple[Engine, bool, bool], pairs: Sequence[Pair]) -> Aligned:
    engine, separate, learn = task
    return _align_each(engine, pairs, learn) if separate else _align_together(engine, pairs, learn=learn)


def _align_together(
    engine: Engine,
    pairs: Sequence[Pair],
    *,
    learn: bool,
    spelt: bool = True,
    progress: Callable[[float], object] | None = None,
) -> Aligned:
    """Aligns `pairs` together. If that fails, each is tried alone, so that one cannot spoil the rest."""
    if not pairs:
        return Aligned([], [], None)
    try:
        outcome = engine.run(pairs, progress)
        return Aligned(outcome.alignments, outcome.notes, outcome.model(spelt=spelt) if learn else None)
    except (InputError, MemoryError) as error:
        if len(pairs) == 1:
            return Aligned([str(error) if isinstance(error, InputError) else "out of memory"], [], None)
    return _align_each(engine, pairs, learn)


def _align_each(engine: Engine, pairs: Sequence[Pair], learn: bool) -> Aligned:
    alignments: list[Alignment | str] = []
    model = None
    for pair in pairs:
        alone = _align_together(engine, [pair], learn=learn)
        alignments += alone.alignments
        model = summed(model, alone.model)
    return Aligned(alignments, [], model)
