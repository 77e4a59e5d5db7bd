"""A long text takes short cuts only while they do no harm."""

import random

import pytest
from bitexts import NO_COUNTS, bitext_of, rungs

from paralign.sentences.passes import Passes
from paralign.settings import Settings

N_BEADS = Settings.long_text + 500


def cognate_texts(gap):
    """Sentences of one length whose words are cognates, but never the same. The target lacks the `gap`."""
    rng = random.Random(1)
    words = ["".join(rng.choices("abdefglmnoprstu", k=8)) for _ in range(4 * N_BEADS)]
    sentences = [rng.sample(words, 5) for _ in range(N_BEADS)]
    source = [" ".join(word + "a" for word in sentence) for sentence in sentences]
    target = [" ".join(word + "o" for word in sentence) for sentence in sentences]
    return source, target[: gap.start] + target[gap.stop :]


def aligned(source, target):
    passes = Passes(bitext_of(source, target), NO_COUNTS, 6, Settings(), 2)
    passes.run(None, None)
    return passes


@pytest.mark.parametrize("gap", [range(0), range(2000, 2300)])
def test_cognates_are_found_where_lengths_cannot_hold_a_long_text(gap):
    source, target = cognate_texts(gap)
    wanted = {(i, i - len(gap) * (i > gap.start)) for i in range(N_BEADS) if i not in gap}
    assert len(wanted - set(rungs(aligned(source, target).path))) <= 5


def test_a_long_text_that_lengths_align_is_right_without_cognates():
    rng = random.Random(1)
    forms = [(rng.randrange(2, 40), rng.choice(".?!")) for _ in range(N_BEADS)]
    source, target = (
        [" ".join(rng.choices(words, k=n)).capitalize() + mark for n, mark in forms]
        for words in (["abab", "baba"], ["cdcd", "dcdc"])
    )
    source[0], target[0] = f"Parliament {source[0]}", f"Parliaments {target[0]}"
    passes = aligned(source, target)
    assert rungs(passes.path) == [(k, k) for k in range(N_BEADS + 1)]
    assert passes.bitext.find_cognates(Settings(), 1)
