from array import array
from functools import cache
from itertools import accumulate

import pytest
from bitexts import bitext_of
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.anchors import Ear

FAMILIES, GAPS, ENDINGS = bytes([0, 1, 1, 2]), [-0.5, -2, -2, -2.5], [-0.25, -0.75, -0.75, -1]
LIKENESS = [
    [2.0 if x == y else 1.0 if FAMILIES[x] == FAMILIES[y] else -3.0 for y in range(4)] for x in range(4)
]
spellings = st.lists(st.integers(0, 3), min_size=1, max_size=6).map(bytes)


def plain(name, word):
    @cache
    def best(i, j):
        ways = [best(i - 1, j - 1) + LIKENESS[name[i - 1]][word[j - 1]]] if i and j else []
        ways += [best(i - 1, j) + GAPS[name[i - 1]]] if i else []
        ways += [best(i, j - 1) + GAPS[word[j - 1]]] if j else []
        return max(ways, default=0)

    keys = [[FAMILIES[letter] for letter in own if FAMILIES[letter]][:2] for own in (name, word)]
    if keys[0] != keys[1] or not keys[0]:
        return 0
    cuts = [(i + 1, j + 1) for i in range(len(name)) for j in range(len(word))]
    return max(0, *(best(i, j) + sum(ENDINGS[letter] for letter in name[i:] + word[j:]) for i, j in cuts))


@given(spellings, st.lists(spellings, min_size=2, max_size=12))
def test_a_name_gets_the_words_that_score_best(name, words):
    table = memoryview(array("f", [x for row in LIKENESS for x in row])).cast("B").cast("f", (4, 4))
    ear = Ear(table, array("f", GAPS), array("f", ENDINGS), FAMILIES)
    offsets = array("i", accumulate(map(len, [name, *words]), initial=0))
    found, scores = ear.nearest(b"".join([name, *words]), offsets, 1, 2)
    assert list(scores) == sorted((plain(name, word) for word in words), reverse=True)[:2]
    assert list(scores) == [plain(name, words[k]) if k >= 0 else 0 for k in found]


@pytest.mark.parametrize(
    ("english", "other", "wanted"),
    [
        (
            "We met Wang Qingyang in Beijing.",
            "我们在北京见到了王清扬。",
            {("beiji", "北"), ("qingy", "扬"), ("wang", "王")},
        ),
        (
            "Then came Barnabas and Martha.",
            "પછી બાર્નાબાસ અને માર્થા આવ્યા.",
            {("barna", "બાર્ન"), ("marth", "માર્થ")},
        ),
        ("He flew to Tbilisi today.", "ის დღეს თბილისში გაფრინდა.", {("tbili", "თბილი")}),
    ],
)
@pytest.mark.parametrize("turned", [False, True])
def test_names_match_across_scripts(english, other, wanted, turned):
    order = -1 if turned else 1
    bitext = bitext_of(*[[english], [other]][::order])
    source, target = bitext.vocabularies
    found = {(source[s], target[t])[::order] for s, t, _ in zip(*bitext.prior.table.entries(), strict=True)}
    assert wanted <= found
    assert not {word for word, _ in found} & {"met", "came", "flew", "we", "then"}
