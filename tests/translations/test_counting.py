"""The kernels of word translation extraction, each against a plain version."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.anchors import APART
from paralign._core.translations import count_links
from paralign.translations.counting import Units
from paralign.translations.extraction import extract_lexicon
from paralign.translations.repeats import find_repeats
from paralign.translations.written import WordReader

TABLE_3 = [
    (32, 35, 35, 137.8),
    (30, 36, 41, 110.3),
    (23, 25, 25, 107.4),
    (16, 20, 20, 70.3),
    (16, 23, 25, 59.9),
    (10, 11, 10, 57.8),
    (6, 6, 6, 39.8),
]


@pytest.mark.parametrize(("n_both", "n_source", "n_target", "printed"), TABLE_3)
def test_loglike_reproduces_the_papers_table(n_both, n_source, n_target, printed):
    source = (["artigo"] * n_source + ["x"] * 1671)[:1671]
    target = (["y"] * (n_source - n_both) + ["artículo"] * n_target + ["y"] * 1671)[:1671]
    found = {
        entry.source: entry for entry in extract_lexicon(source, target, aligned=True, measure="loglike")
    }
    assert found["artigo"][1:] == ("artículo", pytest.approx(printed, abs=0.1), n_both, n_source, n_target)


def test_words_that_avoid_each_other_score_nothing():
    source, target = ["a"] * 50 + ["b"] * 50, ["y", *["."] * 49, *["y"] * 50]
    found = extract_lexicon(source, target, aligned=True, measure="loglike")
    assert {entry[:2] for entry in found} == {("b", "y")}


def plain_loglike(source, target, a, n_source, n_target, n):
    cells = [
        (a, n_source, n_target),
        (n_source - a, n_source, n - n_target),
        (n_target - a, n - n_source, n_target),
    ]
    cells.append((n - n_source - n_target + a, n - n_source, n - n_target))
    total = sum(seen * math.log(seen * n / (row * column)) for seen, row, column in cells if seen)
    return total if a * n > n_source * n_target else 0


def plain_coefficients(source, target, n_both, n_source, n_target, n):
    ratio = min(len(source), len(target)) / max(len(source), len(target))
    ours, theirs = ({word[k : k + 2] for k in range(len(word) - 1)} for word in (source, target))
    sim = 2 * len(ours & theirs) / max(len(ours) + len(theirs), 1)
    total = (1 if ratio >= 0.75 else ratio) + sim + n_both / math.sqrt(n_source * n_target)
    return total if min(n_source, n_target) >= 3 else 0


sentences = st.lists(
    st.sampled_from(["a", "banana", "bandana", "nab", "anna", "cab"]), min_size=1, max_size=5
)


@pytest.mark.parametrize(
    ("measure", "plain"), [("loglike", plain_loglike), ("coefficients", plain_coefficients)]
)
@given(pairs=st.lists(st.tuples(sentences, sentences), max_size=15))
def test_each_word_gets_its_best_partner_by_the_plain_formula(measure, plain, pairs):
    counts = [Counter(word for pair in pairs for word in set(pair[side])) for side in (0, 1)]
    both = Counter((s, t) for source, target in pairs for s in set(source) for t in set(target))
    scores = {(s, t): plain(s, t, n, counts[0][s], counts[1][t], len(pairs)) for (s, t), n in both.items()}
    best = {s: score for (s, _), score in sorted(scores.items(), key=lambda item: item[1]) if score > 0}
    texts = [[" ".join(pair[side]) for pair in pairs] for side in (0, 1)]
    found = extract_lexicon(*texts, aligned=True, measure=measure)
    assert {entry.source: entry.score for entry in found} == pytest.approx(best)
    for s, t, *numbers in found:
        assert numbers == pytest.approx([scores[s, t], both[s, t], counts[0][s], counts[1][t]])


def units(segments):
    return Units([word for words in segments for word in words], np.cumsum([0, *map(len, segments)]), 4)


ids = st.lists(st.integers(0, 3), max_size=6)


@given(st.lists(st.tuples(ids, ids), max_size=5), st.permutations(range(1, 17)))
def test_links_are_those_of_taking_the_strongest_free_pair_each_time(pairs, weights):
    expected = [0] * 16
    for source, target in pairs:
        source, target = list(source), list(target)
        while source and target:
            s, t = max(((s, t) for s in source for t in target), key=lambda p: weights[4 * p[0] + p[1]])
            expected[4 * s + t] += 1
            source.remove(s)
            target.remove(t)
    table = np.arange(0, 17, 4, np.int32), np.arange(16, dtype=np.int32) % 4, np.array(weights, np.float32)
    sides = (units([pair[side] for pair in pairs]) for side in (0, 1))
    assert list(count_links(*sides, *table, 0, 0, 0, len(pairs))) == expected


def read(segments):
    reader = WordReader()
    reader.add(segments)
    return reader.words()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Os Estados-Membros, em 1998 — não?", "Os Estados-Membros em 1998 não"),
        ("O'Brien didn't say 'no' to the U.S. on COVID-19.", "O'Brien didn't say no to the U.S. on COVID-19"),
        ("l’homme qu'elle aime aujourd'hui", "l’ homme qu' elle aime aujourd'hui"),
        ("Jose\u0301 Stra\xadße™ \u200fשלום\u200f भारतीय 한국어를", "José Straße שלום भारतीय 한국어를"),
        ("BBCのニュースが好き", "BBC の ニュース が 好 き"),
        ("เขากันน้ำ", "เขา กัน น้ำ"),
    ],
)
def test_words_are_cut_as_they_are_written(text, expected):
    words = read([text])
    assert [words.forms[word] for word in words.ids] == expected.split()


def plain_best_cover(run, values):
    lengths = range(1, len(run) + 1)
    covers = (
        values.get(run[:n], 0 if n == 1 else -math.inf) + plain_best_cover(run[n:], values) for n in lengths
    )
    return max(covers, default=0)


@given(st.lists(st.text("abc", max_size=8), max_size=6))
def test_repeats_are_found_located_and_chosen_as_by_plain_counting(texts):
    words = read([" ".join(text) for text in texts])
    continues = words.joints != APART
    runs = find_repeats(words, continues, 1, 3, 2, np.zeros(3))
    forms = [runs.form(run, words, 1).replace(" ", "") for run in range(len(runs.counts))]
    counts = Counter(text[k : k + n] for text in texts for n in range(1, 5) for k in range(len(text) - n + 1))
    repeated = {form: n for form, n in counts.items() if n > 1 and len(form) < 4}
    assert dict(zip(forms, runs.counts, strict=True)) == repeated
    for form, bound in zip(forms, runs.bound, strict=True):
        most = max(counts[longer] for letter in "abc" for longer in (form + letter, letter + form))
        assert bound == (most > 1) * most / counts[form]

    finder = runs.finder(words, continues)
    assert Counter(forms[run] for run in finder.locate(words.offsets, 1, 1)[0]) == repeated
    values = {form: (len(form) - 1) * (1 + k % 3.0) for k, form in enumerate(forms)}
    chosen = finder.cut(words.offsets[:-1], words.offsets[1:], np.array(list(values.values()), float))
    assert sum(values[forms[run]] for run in chosen if run >= 0) == sum(
        plain_best_cover(t, values) for t in texts
    )
