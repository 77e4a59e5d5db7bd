"""Texts of all sizes whose two sides correspond wholly, in part or not at all, for fitting the judge.

A case is two orders of a set's gold beads, one for each side. A pair of sentences is true if they share a
bead.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import log
from random import Random

import sets
from cases import MOVED_PARTS

from paralign import Aligner

TEXTS = [
    *("orwell", "ldc", "mac-dev", "textberg-dev", "academic", "maligna", "orwell+short"),
    *sets.TESTAMENTS,
    *(f"news-{language}" for language in ("deu", "tha", "arb", "jpn")),
]
# The number of beads in a case, and how many cases of that size are drawn.
SIZES = ((1, 6), (3, 10), (8, 8), (15, 5), (30, 5), (70, 2), (220, 1), (900, 1))
LONG_TEXTS = ("orwell", "ldc", "testament-sw-gu", "testament-qu-chr")  # Only these give the longest cases.
TAUGHT_SIZES = (*[1] * 12, 2, 2, 3, 3, 4, 8, 25)
TAIL_SIZES = (0, 0, 0, 0, 0, 0, 8, 10, 10, 12, 12, 14, 16, 20, 25, 30)  # So many true beads come first.
N_LOOKALIKES = 12  # A lookalike is the best of this many beads.
ENTRY_LINES = 4


@dataclass
class Case:
    """`homes` has each sentence's bead, or -1 where any verdict would do.

    An `aligner` may bring a model.
    """

    text: str
    kind: str
    sides: list[list[str]]
    homes: list[list[int]]
    options: dict = field(default_factory=dict)
    aligner: Aligner | None = None


def sides_of(units, orders):
    return [[line for k in order for line in units[k][side]] for side, order in enumerate(orders)]


def case_of(text, kind, units, *orders, **more) -> Case:
    homes = [[k for k in order for _ in units[k][side]] for side, order in enumerate(orders)]
    return Case(text, kind, sides_of(units, orders), homes, **more)


def cases(text: str, rng: Random) -> Iterator[Case]:
    units = [unit for document in sets.documents(text) for unit in document.units() if all(unit)]
    half = len(units) // 2
    for n, n_draws in SIZES:
        for draw in range(n_draws if n <= half and (n < 500 or text in LONG_TEXTS) else 0):
            near, far = rng.randrange(half - n + 1), half + rng.randrange(half - n + 1)
            own, other = (list(range(start, start + n)) for start in rng.sample([near, far], 2))
            more = {}
            if 8 <= n <= 220 and rng.random() < 0.2:
                more["options"] = rng.choice([{"passes": 1}, {"passes": 1}, {"passes": 2}, {"max_bead": 1}])
            yield case_of(text, "true", units, own, own, **more)
            if draw % 2 == 0 or more:
                yield case_of(text, "false", units, own, other, **more)
            if n >= 15 and draw < 2:
                yield from damaged(text, units, own, other, rng)
    yield from short_cases(text, units, rng)
    yield from (entries(text, units, n, rng, shuffled) for n in (6, 14) for shuffled in (True, True, False))


def lookalikes(units, own, rng):
    """For each of these beads another, from elsewhere, whose target is about as long."""

    def distance(k, other):
        lengths = [sum(map(len, units[bead][1])) for bead in (k, other)]
        return abs(log(lengths[0] / lengths[1])) + abs(len(units[k][1]) - len(units[other][1]))

    far = [k for k in range(len(units)) if abs(k - own[0]) > 40]
    return [min(rng.sample(far, N_LOOKALIKES), key=lambda other, k=k: distance(k, other)) for k in own]


def short_cases(text, units, rng) -> Iterator[Case]:
    """A few lines with a model, a few shuffled ones, and texts that end in lines which only look right."""
    for n_taught in (40, min(300, len(units) // 2)):
        first = rng.randrange(len(units) - n_taught - 70)
        aligner = Aligner(threads=1).fit([sides_of(units, [range(first, first + n_taught)] * 2)])
        for n in TAUGHT_SIZES:
            start = first + n_taught + rng.randrange(40)
            own = range(start, start + n)
            yield case_of(text, "true", units, own, own, aligner=aligner)
            other = lookalikes(units, own, rng) if n < 5 else rng.sample(range(len(units)), n)
            yield case_of(text, "false", units, own, other, aligner=aligner)
    for n in (3, 4, 4, 5, 6, 8):
        own = range(start := rng.randrange(len(units) - n), start + n)
        options = rng.choice([{}, {"reorder": True}])
        yield case_of(text, "shuffled", units, own, rng.sample(own, n), options=options)
    for n in TAIL_SIZES:
        start = rng.randrange(len(units) - n - 7)
        own = list(range(start, start + n + rng.randint(4, 7) - 3 * (n == 0)))
        yield case_of(text, "tail", units, own, own[:n] + lookalikes(units, own[n:], rng))


def damaged(text, units, own, other, rng) -> Iterator[Case]:
    n, reorder = len(own), {"options": {"reorder": True}}
    source, target, spare = own[:], own[:], other
    for place in sorted({0, n, *range(120, n - 30, 120)} if n > 30 else {rng.choice((0, n))}, reverse=True):
        size = min(rng.choice((4, 8, 15, 30)), len(spare) // 3 + 1)
        source[place:place], target[place:place] = spare[:size], spare[len(spare) - size :]
        spare = spare[size : len(spare) - size]
    yield case_of(text, "unrelated", units, source, target, **rng.choice([{}, {}, reorder]))
    if n < 30:
        return
    if n < 200:
        yield case_of(text, "overlap", units, own, own[n // 2 :] + other[: n // 2])
    else:
        start = rng.randrange(n - n // 8)
        yield case_of(text, "excerpt", units, own, own[start : start + n // 8])
        yield case_of(text, "false", units, own, other[: n // 8])
    if not 70 <= n < 500:
        return
    target = own[:]
    for k in range(12, n - 12, 50):
        target[k : k + 12] = rng.sample(target[k : k + 12], 12)
    yield case_of(text, "resorted", units, own, target, **rng.choice([{}, reorder]))
    if n < 200:
        return
    target = [k for part in MOVED_PARTS for k in own[part * n // 10 : (part + 1) * n // 10]]
    yield case_of(text, "moved", units, own, target, **rng.choice([{}, reorder]))
    source, target = own[:], own[:]
    for stray in other[: n // 4]:
        order = rng.choice((source, target))
        order.insert(rng.randrange(len(order)), stray)
    yield case_of(text, "noise", units, source, target, **rng.choice([{}, reorder]))


def entries(text, units, n, rng, shuffled) -> Case:
    """A list whose entries are a headword, a sentence and two lines that they all share."""
    start = rng.randrange(max(len(units) - 300, 1))
    simple = sorted(
        (u for u in units[start : start + 300] if len(u[0]) == len(u[1]) == 1), key=lambda u: len(u[0][0])
    )
    first = rng.randrange(len(simple) // 5, len(simple) // 2)
    lines, shared = [], rng.sample(simple[: len(simple) // 5], 2)
    for unit in rng.sample(simple[first : first + 2 * n], n):
        lines += [tuple([side[0].strip()[: rng.randint(4, 9)].upper()] for side in unit), unit, *shared]
    order = rng.sample(range(n), n) if shuffled else range(n)
    target = [ENTRY_LINES * entry + line for entry in order for line in range(ENTRY_LINES)]
    case = case_of(text, "entries" if shuffled else "list", lines, range(len(lines)), target)
    case.homes = [[home if home % ENTRY_LINES < 2 else -1 for home in homes] for homes in case.homes]
    return case
