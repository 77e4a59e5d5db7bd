"""The search for a dictionary's phrases against a scan at every word."""

from array import array
from itertools import accumulate, chain, pairwise

from hypothesis import given
from hypothesis import strategies as st

from paralign._core.common import Vocabulary
from paralign._core.text import add_phrases

WORDS = ["a", "b", "c"]


def flat(rows):
    return array("i", chain(*rows)), array("i", accumulate(map(len, rows), initial=0))


@given(
    st.lists(st.lists(st.integers(0, 2), max_size=8), max_size=4),
    st.lists(st.lists(st.integers(-1, 2), max_size=4), max_size=8),
)
def test_each_occurrence_of_a_phrase_follows_its_first_word(sentences, entries):
    def spelt(ids):
        return " ".join(WORDS[k] if k >= 0 else "?" for k in ids)

    expected = [
        [
            spelt(ids[start:stop])
            for start in range(len(ids))
            for stop in range(start + 1, len(ids) + 1)
            if stop == start + 1 or ids[start:stop] in entries
        ]
        for ids in sentences
    ]
    vocabulary = Vocabulary(WORDS)
    ids, offsets, found = add_phrases(vocabulary, *flat(sentences), *flat(entries))
    assert [[vocabulary[k] for k in ids[start:stop]] for start, stop in pairwise(offsets)] == expected
    assert set(vocabulary.words()) == {*WORDS, *chain(*expected)}
    assert list(found) == [vocabulary.get(spelt(entry)) for entry in entries]
