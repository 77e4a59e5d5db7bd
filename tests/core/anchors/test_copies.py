from array import array
from itertools import accumulate, pairwise

from hypothesis import given
from hypothesis import strategies as st

from paralign._core.anchors import copied_sentences

texts = st.lists(st.lists(st.integers(0, 1), max_size=9), max_size=6)


def plain(own, other):
    ids, others = ([word for sentence in text for word in sentence] for text in (own, other))
    shingles = [others[k : k + 6] for k in range(len(others) - 5)]
    covered = {k + at for k in range(len(ids) - 5) if ids[k : k + 6] in shingles for at in range(6)}
    spans = pairwise(accumulate(map(len, own), initial=0))
    counts = [(len(covered & set(range(start, stop))), max(stop - start, 1)) for start, stop in spans]
    return [(n >= 0.55 * size) + (n >= 0.9 * size) for n, size in counts]


def flat(*documents):
    sentences = [sentence for document in documents for sentence in document]
    ids = array("i", [word for sentence in sentences for word in sentence])
    return ids, *(array("i", accumulate(map(len, parts), initial=0)) for parts in (sentences, documents))


@given(texts, texts, texts, texts)
def test_a_sentence_is_copied_if_runs_that_its_own_document_shares_cover_it(first, second, third, fourth):
    source, target = copied_sentences(*flat(first, third), *flat(second, fourth), 2)
    assert list(source) == plain(first, second) + plain(third, fourth)
    assert list(target) == plain(second, first) + plain(fourth, third)
