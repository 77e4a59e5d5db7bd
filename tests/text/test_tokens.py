import pickle
import re
import unicodedata
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign._core import common as kernel
from paralign._core.common import Vocabulary
from paralign.text.tokens import Tokens


def words(sentence):
    tokens = Tokens([sentence])
    return [tokens.vocabulary[word] for word in tokens.ids]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("„Árvíz” – STRAẞE, 12.", '" arviz " - strasse , 12 .'),
        ("Don’t re-enter 1,000…", "don t re enter 1 000 .."),
        ("我爱Python。", "我 爱 python ."),
        ("コンピュータを使う", "コンヒュータ を 使 う"),
        ("हिन्दी भाषा।", "हिन्दी भाषा ."),
        ("كَتَبَ ٢٠١٩؟", "كتب 2019 ?"),
        ("ภาษาไทยดี", "ภาษา ษาไท ไทย ยดี"),
        ("soft\u00adhyphen\x00nul", "softhyphen nul"),
    ],
)
def test_tokens_follow_the_script(sentence, expected):
    assert words(sentence) == expected.split()


@given(st.text("abAB12 中文!", max_size=40))
def test_tokens_match_a_regular_expression(sentence):
    plain = re.sub(r"(?<=\d)!(?=\d)", " ", sentence.lower())
    assert words(sentence) == [w[:2] if w[0] == "!" else w for w in re.findall(r"[ab]+|\d+|!+|\S", plain)]


@given(st.lists(st.text("ab\u0461\u0463\u1161\ua561", min_size=1, max_size=20), max_size=30))
def test_words_that_differ_only_in_their_script_or_their_end_are_told_apart(spellings):
    spellings += [word + "a" for word in spellings] + ["a" * 16 + word for word in spellings]
    assert words(" ".join(spellings * 2)) == spellings * 2


def test_sentences_of_any_length_come_out_the_same_together_as_alone():
    sentences = ["one two.", "x yz " * 40_000, "", "a line\nbreak", *["Some more, again."] * 20_000, "End"]
    tokens = Tokens(sentences, spans=True)
    text = "\n".join(sentences)
    expected = [word for sentence in sentences for word in re.findall(r"\w+|\S", sentence)]
    assert [text[a:b] for a, b in zip(tokens.starts, tokens.stops, strict=True)] == expected
    assert [tokens.vocabulary[word] for word in tokens.ids] == [word.lower() for word in expected]
    assert list(tokens.offsets[:5]) == [0, 3, 80_003, 80_003, 80_006]


@pytest.mark.parametrize("sentence", ["Ünnepély, ÉS más", "한국어 문장", "がぎ パン", "Tiếng Việt", "Йод"])
def test_both_normal_forms_give_the_same_tokens_and_length(sentence):
    forms = [unicodedata.normalize(form, sentence) for form in ("NFC", "NFD")]
    assert words(forms[0]) == words(forms[1])
    assert len(set(Tokens(forms).lengths)) == 1


@given(st.lists(st.text(st.characters(), max_size=20), max_size=5))
def test_any_text_has_ordered_spans_inside_its_sentences(sentences):
    tokens = Tokens(sentences, spans=True)
    assert len(tokens) == len(sentences)
    start = 0
    for k, sentence in enumerate(sentences):
        for token in range(tokens.offsets[k], tokens.offsets[k + 1]):
            assert start <= tokens.starts[token] < tokens.stops[token] <= start + len(sentence)
        start += len(sentence) + 1


def test_spans_give_back_the_words_as_written():
    sentence = "L’Été, e\u0301te\u0301"
    tokens = Tokens([sentence], spans=True)
    spans = zip(tokens.starts, tokens.stops, strict=True)
    assert [sentence[a:b] for a, b in spans] == ["L", "Été", ",", "e\u0301te\u0301"]


def test_marks_class_how_a_sentence_starts_and_ends():
    tokens = Tokens(["Plain.", "lower,", "«Quoted?»", "(1) item", "中文。"])
    assert list(tokens.openings) == [0, 1, 2, 3, 0]
    assert list(tokens.closings) == [2, 12, 5, 0, 2]


@given(st.lists(st.text(st.characters(), max_size=8), max_size=400))
def test_a_vocabulary_numbers_words_like_a_dict(spellings):
    vocabulary = pickle.loads(pickle.dumps(Vocabulary(spellings)))
    expected = list(dict.fromkeys(spellings))
    assert vocabulary.words() == expected
    assert [vocabulary.get(word) for word in expected] == list(range(len(expected)))
    assert vocabulary.get("not in there") == -1


def test_stems_cut_words_and_keep_numbers():
    stems, ids = Tokens(["aligned aligner 1234567"]).vocabulary.stems(5)
    assert [stems[stem] for stem in ids] == ["align", "align", "1234567"]


@given(st.lists(st.text("abc ", max_size=12), max_size=6))
def test_counts_and_postings_match_a_scan(sentences):
    tokens = Tokens(sentences)
    known = tokens.vocabulary.words()
    starts, where = kernel.postings(tokens.ids, tokens.offsets, len(known))
    counts = Counter(" ".join(sentences).split())
    assert list(kernel.count(tokens.ids, len(known))) == [counts[word] for word in known]
    for k, word in enumerate(known):
        expected = [i for i, sentence in enumerate(sentences) for other in sentence.split() if other == word]
        assert list(where[starts[k] : starts[k + 1]]) == expected
