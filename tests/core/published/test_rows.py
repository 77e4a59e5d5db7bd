from hypothesis import given
from term_rows import N_TERMS, rows_of, texts


@given(texts)
def test_the_transpose_lists_the_rows_of_each_occurrence(text):
    expected = [[k for k, row in enumerate(text) for t in row if t == term] for term in range(N_TERMS)]
    assert list(rows_of(text).transposed()) == expected
    assert list(rows_of(text).counts()) == list(map(len, expected))


@given(texts)
def test_only_wanted_terms_are_kept(text):
    is_odd = bytes(term % 2 for term in range(N_TERMS))
    odd = [[term for term in row if term % 2] for row in text]
    assert list(rows_of(text).only(is_odd)) == odd
    assert list(rows_of(text).only(is_odd, distinct=True)) == [list(dict.fromkeys(row)) for row in odd]


@given(texts)
def test_a_fingerprint_lacks_the_terms_of_both_neighbours(text):
    padded = [[], *text, []]
    expected = [set(row) - set(padded[k]) - set(padded[k + 2]) for k, row in enumerate(text)]
    assert list(map(set, rows_of(text).fingerprints())) == expected


@given(texts)
def test_rows_between_two_numbers_are_a_slice(text):
    start, stop = len(text) // 3, len(text) - len(text) // 4
    part = rows_of(text).between(start, stop)
    assert list(part) == text[start:stop]
    assert sum(part.counts()) == sum(map(len, text[start:stop]))
