"""Times `paralign lexicon --aligned` on generated sentence pairs (Unix only).

Words follow Zipf's law over half a million types. The target has the source's words under other names,
shuffled a little, with one in five replaced by another word.
"""

import argparse
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
from peers import SCRIPTS, measure
from tables import cost, print_table

N_TYPES, N_AT_ONCE = 500_000, 10_000


def names(consonants: str) -> np.ndarray:
    syllables = [consonant + vowel for consonant in consonants for vowel in "aeiou"]

    def name(rank: int) -> str:
        return (name(rank // len(syllables) - 1) if rank >= len(syllables) else "") + syllables[
            rank % len(syllables)
        ]

    return np.array(list(map(name, range(N_TYPES))), object)


def generate(source: Path, target: Path, n_pairs: int) -> None:
    rng = np.random.default_rng(0)
    shares = np.cumsum(1 / np.arange(2, N_TYPES + 2) ** 1.1)
    vocabularies = names("bdf"), names("klm")
    with source.open("w") as left, target.open("w") as right:
        for first in range(0, n_pairs, N_AT_ONCE):
            offsets = np.cumsum([0, *rng.integers(5, 40, min(N_AT_ONCE, n_pairs - first))])
            words, noise = np.searchsorted(shares, shares[-1] * rng.random((2, offsets[-1])))
            translated = np.where(rng.random(len(words)) < 0.2, noise, words)
            sentences = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
            order = np.lexsort((np.arange(len(words)) + rng.normal(0, 1.5, len(words)), sentences))
            for file, text in ((left, vocabularies[0][words]), (right, vocabularies[1][translated[order]])):
                file.writelines(" ".join(text[start:stop]) + ".\n" for start, stop in pairwise(offsets))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=1_000_000)
    n_pairs = parser.parse_args().pairs
    with tempfile.TemporaryDirectory() as scratch:
        files = Path(scratch, "source.txt"), Path(scratch, "target.txt")
        generate(*files, n_pairs)
        command = [SCRIPTS / "paralign", "lexicon", *files, "--aligned", "--measure"]
        rows = ([name, cost(measure([*command, name]))] for name in ("links", "loglike", "coefficients"))
        print_table(f"{n_pairs:,} sentence pairs", ["Measure", "Time and peak memory"], rows)


if __name__ == "__main__":
    main()
