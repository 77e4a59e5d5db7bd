"""A made-up language pair, with a word-by-word machine and a freer human translator."""

import random

WORDS = [a + b for a in "bcdfgh" for b in "aeiou"]


def sentence(rng):
    return " ".join(rng.sample(WORDS, rng.randint(6, 10)))


def literal(source):
    return " ".join(f"{word}n" for word in source.split())


def free(source, rng):
    words = [word + rng.choice("nrst") for word in source.split()]
    for k in rng.sample(range(len(words) - 1), 2):
        words[k : k + 2] = words[k + 1], words[k]
    return " ".join(words)


def corpus(is_machine, seed=0, n_sentences=12):
    """A pair of documents for each truth value."""
    rng = random.Random(seed)
    sources = [[sentence(rng) for _ in range(n_sentences)] for _ in is_machine]
    return [
        (source, [literal(line) if machine else free(line, rng) for line in source])
        for source, machine in zip(sources, is_machine, strict=True)
    ]
