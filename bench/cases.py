"""Derives harder cases, with known answers, from a gold set. The same seed gives the same case."""

import argparse
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

from layout import Caption, Unit, is_by_verse, read_units, write_units

# A document's name, its units, and their order in the target if that is not the source's.
Derived = Iterator[tuple[str, list[Unit], list[int] | None]]
Documents = dict[str, list[Unit]]

N_PIECES = 60
N_COMMON_WORDS = 1000
# Where `gaps` leaves one side alone: from and to, as shares of the text, and that side.
GAPS = ((0.0, 0.06, 1), (0.30, 0.42, 0), (0.80, 0.85, 1))
# The order in which the target of `moved` has the ten parts of the source.
MOVED_PARTS = (0, 7, 1, 2, 4, 3, 6, 9, 8, 5)


def untranslated(units: list[Unit], side: int) -> list[Unit]:
    """The sentences of one side, each as a bead of its own."""
    return [([line], []) if side == 0 else ([], [line]) for unit in units for line in unit[side]]


def kept_and_spare(units: list[Unit]) -> tuple[list[Unit], list[Unit]]:
    """The last third of a text is kept back, to supply strays that are new but of the same style."""
    paired = list(filter(all, units))
    return paired[: len(paired) * 2 // 3], paired[len(paired) * 2 // 3 :]


def noise(units: list[Unit], rng: Random, percent: int) -> list[Unit]:
    """adds N untranslated sentences for every 100 beads, anywhere"""
    kept, spare = kept_and_spare(units)
    for unit in rng.sample(spare, min(len(spare), len(kept) * percent // 100)):
        kept.insert(rng.randrange(len(kept) + 1), untranslated([unit], rng.randrange(2))[0])
    return kept


def gaps(units: list[Unit], rng: Random) -> list[Unit]:
    """drops one side of three long stretches, like missing chapters"""
    changed = []
    for k, unit in enumerate(units):
        sides = [side for start, end, side in GAPS if start <= k / len(units) < end]
        changed += untranslated([unit], *sides) if sides else [unit]
    return changed


def excerpt(units: list[Unit], rng: Random) -> list[Unit]:
    """keeps the whole source and a tenth of the target"""
    share = rng.uniform(0.1, 0.8)
    start, stop = int(share * len(units)), int((share + 0.1) * len(units))
    return untranslated(units[:start], 0) + units[start:stop] + untranslated(units[stop:], 0)


def unrelated(units: list[Unit], rng: Random) -> list[Unit]:
    """adds stretches that face each other and do not correspond, like two prefaces"""
    kept, spare = kept_and_spare(units)
    sources, targets = spare[: len(spare) // 2], spare[len(spare) // 2 :]
    for place in sorted({0, len(kept), *range(200, len(kept) - 50, 200)}, reverse=True):
        size = min(rng.choice((4, 8, 15, 30)), len(sources))
        kept[place:place] = untranslated(sources[:size], 0) + untranslated(targets[:size], 1)
        sources, targets = sources[size:], targets[size:]
    return kept


def repeat(units: list[Unit], rng: Random, times: int) -> list[Unit]:
    """gives the same text N times over"""
    return units * times


def grow(units: list[Unit], rng: Random, times: int) -> list[Unit]:
    """is like repeatN, but the vocabulary grows: each copy is shuffled, and respells all but common words"""
    sides = [" ".join(line for unit in units for line in unit[side]).lower() for side in (0, 1)]
    letters = sorted(c for c in set("".join(sides)) if unicodedata.category(c)[0] in "LM")
    word = re.compile(f"[{''.join(letters)}]+", re.IGNORECASE)
    common = {found for side in sides for found, _ in Counter(word.findall(side)).most_common(N_COMMON_WORDS)}
    alphabets = defaultdict(list)
    for letter in filter(str.isalpha, letters):
        # Letters with accents are left alone, and a letter changes only into another of its script.
        if unicodedata.is_normalized("NFD", letter) and len(letter.upper()) == 1:
            alphabets[unicodedata.name(letter, "?").split()[0]].append(letter)

    def respelled(line: str, cipher: dict[int, int]) -> str:
        return word.sub(lambda m: m[0] if m[0].lower() in common else m[0].translate(cipher), line)

    grown = list(units)
    for _ in range(times - 1):
        # Both sides get one cipher, so that names and cognates still match.
        old = "".join(map("".join, alphabets.values()))
        new = "".join("".join(rng.sample(alphabet, len(alphabet))) for alphabet in alphabets.values())
        cipher = str.maketrans(old.upper() + old, new.upper() + new)
        for unit in rng.sample(units, len(units)):
            grown.append(tuple([respelled(line, cipher) for line in side] for side in unit))
    return grown


def reshaped(units: list[Unit], rng: Random) -> list[Unit]:
    """merges, splits and drops a quarter of the sentences of a one-to-one text"""
    changed = []
    for unit in units:
        side, draw = rng.randrange(2), rng.random()
        sides = [list(unit[0]), list(unit[1])]
        commas = [found.end() for found in re.finditer("[,،，、] ?(?=.{10})", sides[side][0])]
        if draw < 0.08 and changed and all(changed[-1]):
            sides = [before + own for before, own in zip(changed.pop(), sides, strict=True)]
            sides[side][-2:] = [sides[side][-2].rstrip(".。") + ", " + sides[side][-1]]
        elif 0.08 <= draw < 0.2 and commas:
            line, cut = sides[side][0], rng.choice(commas)
            sides[side] = [line[:cut].rstrip(",،，、 ") + ".", line[cut].upper() + line[cut + 1 :]]
        elif 0.2 <= draw < 0.24:
            sides[side] = []
        changed.append((sides[0], sides[1]))
    return changed


def short(units: list[Unit], rng: Random) -> list[Unit]:
    """keeps the beads of short lines, which are like subtitles"""
    return [unit for unit in units if all(len(line) < 45 for side in unit for line in side)]


def captions(units: list[Unit], rng: Random) -> list[Unit]:
    """breaks some target sentences with an untranslated line, which their bead must skip"""
    changed = []
    for source, target in units:
        words = target[0].split() if source and target else []
        if len(words) > 8 and rng.random() < 0.08:
            cut = rng.randrange(2, len(words) - 2)
            caption = " ".join(" ".join(rng.choice(units)[1]).split()[:6]).rstrip(".,") or "Photo"
            target = [" ".join(words[:cut]), Caption(caption), " ".join(words[cut:]), *target[1:]]
        changed.append((source, target))
    return changed


def scraps(units: list[Unit], rng: Random) -> list[Unit]:
    """puts the last few characters of some sentences on a line of their own, which belongs to their bead"""
    changed = []
    for unit in units:
        sides, side, size = [list(unit[0]), list(unit[1])], rng.randrange(2), rng.randint(1, 5)
        if all(unit) and len(line := sides[side][-1].rstrip()) > 20 and rng.random() < 0.05:
            sides[side][-1:] = [line[:-size].rstrip() + ".", line[-size:].lstrip()]
        changed.append((sides[0], sides[1]))
    return changed


def swapped(documents: Documents, rng: Random) -> Derived:
    """lets some neighbouring beads change places in the target"""
    for name, units in documents.items():
        order = list(range(len(units)))
        for k in range(1, len(units), 3):
            if rng.random() < 0.1:
                order[k - 1], order[k] = k, k - 1
        yield name, units, order


def moved(documents: Documents, rng: Random) -> Derived:
    """puts four long stretches of the target somewhere else, like stories in another order"""
    for name, units in documents.items():
        cuts = [0, *(int(len(units) * (k + rng.uniform(-0.3, 0.3)) / 10) for k in range(1, 10)), len(units)]
        yield name, units, [k for part in MOVED_PARTS for k in range(cuts[part], cuts[part + 1])]


def resorted(documents: Documents, rng: Random) -> Derived:
    """shuffles the target within every fifth run of 12 beads, like a sorted list"""
    for name, units in documents.items():
        order = list(range(len(units)))
        for k in range(24, len(units) - 12, 60):
            order[k : k + 12] = rng.sample(order[k : k + 12], 12)
        yield name, units, order


def cut(documents: Documents, rng: Random, size: int) -> Derived:
    """cuts the whole set into documents of N beads"""
    for name, units in documents.items():
        for start in range(0, len(units) - size + 1, size):
            yield f"{name}-{start // size:05}", units[start : start + size], None


def pieces(documents: Documents, rng: Random, size: int) -> Derived:
    """draws up to 60 documents of N beads"""
    found = [units for _, units, _ in cut(documents, rng, size)]
    for k, units in enumerate(rng.sample(found, min(N_PIECES, len(found)))):
        yield f"{k:02}", units, None


def overlap(documents: Documents, rng: Random, size: int) -> Derived:
    """is like piecesN, but the source lacks the last third of each and the target the first"""
    start, stop = size // 3, size - size // 3
    for name, units, _ in pieces(documents, rng, size):
        yield name, untranslated(units[:start], 0) + units[start:stop] + untranslated(units[stop:], 1), None


def joined(documents: Documents, rng: Random) -> Derived:
    """makes one text of all documents"""
    yield "text", [unit for units in documents.values() for unit in units], None


def each_document(change: Callable, documents: Documents, rng: Random, *amount: int) -> Derived:
    for name, units in documents.items():
        yield name, change(units, rng, *amount), None


# These change each document's units, and the others take the whole set.
REWRITES = (noise, gaps, excerpt, unrelated, repeat, grow, reshaped, short, captions, scraps)
CASES = {case.__name__: case for case in (*REWRITES, swapped, moved, resorted, cut, pieces, overlap, joined)}
WITH_AMOUNT = (noise, repeat, grow, cut, pieces, overlap)


def derive(case: str, gold_set: Path, out: Path, seed: int = 1) -> None:
    """Writes a gold set to `out`. `case` is a key of `CASES` with any amount, such as ``noise20``."""
    name = case.rstrip("0123456789")
    function, amount = CASES.get(name), [int(case[len(name) :])] if name != case else []
    if function is None or bool(amount) != (function in WITH_AMOUNT):
        raise ValueError(f"no such case: {case}")
    golds = sorted(gold_set.glob("*.gold"))
    if not golds:
        raise ValueError(f"{gold_set} has no .gold file")
    make = partial(each_document, function) if function in REWRITES else function
    documents = {gold.stem: read_units(gold) for gold in golds}
    out.mkdir(parents=True, exist_ok=True)
    for stem, units, order in make(documents, Random(seed), *amount):
        write_units(out / stem, units, is_by_verse(golds[0]), order)


def main() -> None:
    listed = (f"  {name + 'N' * (case in WITH_AMOUNT):12}{case.__doc__}" for name, case in CASES.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["cases:", *listed]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("case", metavar="CASE")
    parser.add_argument("gold_set", type=Path, metavar="GOLD_SET")
    parser.add_argument("out", type=Path, metavar="OUT")
    parser.add_argument("--seed", type=int, default=1)
    try:
        derive(**vars(parser.parse_args()))
    except ValueError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
