"""The public surface, and what it does with objects that a caller has made up or changed."""

import contextlib
import io
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import paralign
from paralign.sentences.engine import METHODS

pytestmark = pytest.mark.filterwarnings("ignore:the texts do not seem")

REFUSALS = (TypeError, ValueError, IndexError, OverflowError)  # `InputError` is a `ValueError`.
numbers = st.lists(st.integers(-2, 6) | st.sampled_from([-(2**31), 2**31 - 1]), max_size=5)
odd_texts = st.lists(
    st.text(st.sampled_from("ab .\0\n\t\ud800\u0301\u2028ก中\U0010ffff"), max_size=12), max_size=6
)


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (Path(__file__).parent.parent / "docs" / "api.md").read_text("utf-8")
    for name in paralign.__all__:
        assert getattr(paralign, name).__doc__
        assert re.search(rf"`{name}\b", manual), name


@given(numbers, numbers)
def test_an_alignment_with_any_rungs_is_whole_or_refused(source, target):
    size, texts = min(len(source), len(target)), (["a"] * 6, ["b"] * 6)
    try:
        alignment = paralign.Alignment(source[:size], target[:size], [0.5] * (size - 1))
    except ValueError:
        return
    for side in (source[:size], target[:size]):
        assert side == sorted(side) and side[0] == 0
    if max(source[size - 1], target[size - 1]) > 6:
        with pytest.raises(paralign.InputError, match="alignment needs"):
            paralign.write_alignment(alignment, *texts, io.BytesIO())


@given(odd_texts, numbers, numbers, st.sampled_from(METHODS))
def test_a_document_with_any_offsets_is_aligned_whole_or_refused(sentences, bounds, paragraphs, method):
    document = paralign.Document("".join(sentences), sentences, bounds, paragraphs)
    with contextlib.suppress(*REFUSALS):
        alignment = paralign.align(document, sentences, method=method)
        assert sorted(i for bead in alignment for i in bead.source) == list(range(len(sentences)))
        for format in ("tsv", "jsonl", "html"):
            paralign.write_alignment(alignment, document, document, io.BytesIO(), format=format)


@given(odd_texts, odd_texts)
def test_a_dictionary_whose_columns_were_changed_is_used_or_refused(sources, targets):
    dictionary = paralign.Dictionary()
    dictionary.sources, dictionary.targets = sources, targets
    with contextlib.suppress(*REFUSALS):
        assert len(paralign.align(["a b"], ["a b"], dictionary=dictionary)) == 1


@given(odd_texts, odd_texts)
def test_every_stage_takes_any_strings(source, target):
    n = min(len(source), len(target))
    left, right = "\n".join(source), "\n".join(target)
    assert all(a.source_end <= len(left) for a in paralign.find_anchors(left, right, cognates=True))
    assert all(cognate[2] for cognate in paralign.find_cognates(left, right))
    assert all(entry.n_both for entry in paralign.extract_lexicon(source * 3, target * 3))
    assert len(paralign.verify_pairs([(source, target)]).fragments) == 1
    pairing = paralign.pair_documents({"a": source, "b": target, "c": source[:1]})
    assert 2 * len(pairing.pairs) + len(pairing.unpaired) == 3
    assert len(paralign.detect_mt([(source[:n], target[:n]), (target, target)])) == 2
    assert len(list(paralign.filter_pairs(zip(source, target, strict=False)))) == n
