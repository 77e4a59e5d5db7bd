from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st
from term_rows import dictionaries, rows_of, texts

from paralign._core.published import Overlap, link_sentences


@given(texts, texts, dictionaries, st.integers(1, 3))
def test_each_sentence_gets_its_best_target_that_better_claims_have_not_used_up(source, target, partners, m):
    source, target = ([sorted(set(row)) for row in text] for text in (source, target))
    lengths = [array("f", [1 + sum(row) for row in text]) for text in (source, target)]

    def mean(i, j):
        shorter, longer = sorted([lengths[0][i], lengths[1][j]])
        earlier, later = sorted([(i + 1) / len(source), (j + 1) / len(target)])
        shared = sum(bool(set(partners[term]) & set(target[j])) for term in source[i])
        length = 1 if shorter / longer >= 0.75 else shorter / longer
        return (length + earlier / later + shared / max(len(source[i]), len(target[j]), 1)) / 3

    overlap = Overlap(rows_of(source), rows_of(target), rows_of(partners))
    choices, means = link_sentences(*lengths, [overlap], 0.75, m)
    assert list(means) == pytest.approx([mean(i, j) if j >= 0 else 0 for i, j in enumerate(choices)])
    for j in range(len(target)):
        claims = [means[i] for i, choice in enumerate(choices) if choice == j]
        assert len(claims) <= m
        for i in range(len(source)):
            if mean(i, j) > means[i] + 1e-6:
                assert len(claims) == m and min(claims) >= mean(i, j) - 1e-6
