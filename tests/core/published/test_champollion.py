from array import array
from collections import Counter
from itertools import accumulate
from math import log, log10

import pytest
from hypothesis import given
from term_rows import assert_best, dictionaries, rows_of, texts

from paralign._core.published import TermScorer, translated_shares
from paralign.sentences.methods.search import best_path

PENALTIES = {(1, 1): 1, (1, 2): 0.95, (2, 1): 0.95, (2, 2): 0.85, (1, 3): 0.94, (3, 1): 0.94, (4, 1): 0.92}


def similarity(source, target, dictionary, counts):
    """Each target token, from the last, takes the first source term that it can, by their last places."""
    order = list(dict.fromkeys(reversed(source)))[::-1]
    partners, stf = {}, Counter()
    for token in reversed(target):
        for term in order:
            if (
                token in dictionary[term]
                and stf[term] < source.count(term)
                and partners.get(term, token) == token
            ):
                partners[term] = token
                stf[term] += 1
                break
    return sum(log(counts.total() / counts[term] * n + 1) for term, n in stf.items())


@given(texts, texts, dictionaries)
def test_the_path_is_the_best_by_the_plain_tf_idf_score(source, target, dictionary):
    counts = Counter(term for row in source for term in row)

    def score(rows, columns):
        if not rows or not columns:
            return -0.1
        left, right = [t for i in rows for t in source[i]], [t for j in columns for t in target[j]]
        shorter, longer = sorted([20 * len(left), 20 * len(right)])
        fit = log10(6 + 4 * shorter / longer) if longer > 60 else 1
        return similarity(left, right, dictionary, counts) * fit * PENALTIES[len(rows), len(columns)]

    ends = [array("d", accumulate((20 * len(row) for row in text), initial=0)) for text in (source, target)]
    penalties = array("f", PENALTIES.values())
    scorer = TermScorer(rows_of(source), rows_of(target), rows_of(dictionary), *ends, penalties, 60)
    alignment = best_path(scorer, list(PENALTIES), [-0.1] * len(source), [-0.1] * len(target), [])
    assert_best(alignment, PENALTIES, score)


@given(texts, texts, dictionaries)
def test_the_translated_share_is_over_distinct_terms(source, target, dictionary):
    rungs = [array("i", [0, len(text) // 2, len(text)]) for text in (source, target)]
    expected = []
    for k in range(2):
        left = {term for row in source[rungs[0][k] : rungs[0][k + 1]] for term in row}
        right = {term for row in target[rungs[1][k] : rungs[1][k + 1]] for term in row}
        expected.append(sum(not right.isdisjoint(dictionary[term]) for term in left) / max(len(left), 1))
    shares = translated_shares(rows_of(source), rungs[0], rows_of(target), rungs[1], rows_of(dictionary))
    assert list(shares) == pytest.approx(expected)
