import itertools
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign import InputError
from paralign.filters import rules
from paralign.filters.rules import RULES, filter_pairs
from paralign.filters.segments import Alphabet

GOOD = ("The house is old.", "Этот дом старый.", 0.9)
BAD = {
    "empty": ("!", " ", 0.9),
    "score": ("The cat sleeps.", "Кошка спит.", 0.2),
    "length": ("word " * 101, "слово " * 100, 0.9),
    "ratio": ("One two three four five.", "Один два.", 0.9),
    "copy": ("12, 13.", "12 13", 0.9),
    "script": ("The дом is new.", "Этот дом новый.", 0.9),
    "duplicate": (GOOD[0], GOOD[1], 0.8),
}


def reasons(pairs, **options):
    return [pair.reason for pair in filter_pairs(pairs, **options)]


def test_each_rejected_pair_has_its_reason():
    assert reasons([GOOD, *BAD.values()]) == [None, *RULES]


@pytest.mark.parametrize("rule", RULES[1:])
def test_each_rule_can_be_switched_off_alone(rule):
    assert reasons([GOOD, *BAD.values()], skip=[rule]) == [None, *(None if r == rule else r for r in RULES)]


def test_pairs_on_the_limits_are_kept():
    pairs = [("word " * 100 + ".", "mot " * 50, 0.5), ("Yes.", "Oui.", None), ("Thank you!", "Merci !")]
    assert reasons(pairs) == [None] * 3


def test_a_language_that_packs_a_sentence_into_a_word_keeps_its_pairs():
    pairs = [("I love you.", "Seviyorum."), ("I will not be able to come.", "Gelemeyeceğim.")]
    assert reasons([*pairs, ("I will not be able to come tonight either.", "Hayır.")]) == [
        None,
        None,
        "ratio",
    ]


NEAR = "The printer is set up in the same way as the scanner (see {} 4.2), and needs no driver."


@pytest.mark.parametrize("word", ["Abschnitt", "Раздел", "la section", "セクション"])
def test_a_sentence_with_one_translated_reference_is_a_copy(word):
    assert reasons([(NEAR.format("Section"), NEAR.format(word))]) == ["copy"]


def test_shared_names_and_paths_make_no_copy():
    shared = [
        "Tom Hanks, Meg Ryan, Bill Pullman, Ross Malinger",
        "/usr/share/doc/postfix/html/sasl/readme.html",
    ]
    assert reasons((f"See {text}", f"Siehe {text}") for text in shared) == [None, None]


def test_close_languages_have_no_near_copies():
    alike = ("vi har et hus ved havet i byen", "vi har et hus ved sjøen i byen")
    usual = ("han kan ikke komme hjem til os i aften", "han kan ikke komme heim til oss i kveld")
    assert reasons([alike]) == ["copy"]
    assert reasons([alike, *[usual] * 20], skip="duplicate") == [None] * 21


def test_the_best_duplicate_is_kept_in_its_place_across_chunks_and_on_disk(monkeypatch):
    monkeypatch.setattr(rules, "_CHUNK", 2)
    monkeypatch.setattr(rules, "_SPOOL", 1)
    pairs = [("a", "b", 0.6), ("c", "d", 0.7), ("a", "b", 0.9), ("a", "b", 0.9), ("a", "e", 1.0)]
    assert reasons(iter(pairs)) == ["duplicate", None, None, "duplicate", None]
    assert reasons(pairs, unique="source") == ["duplicate", None, "duplicate", "duplicate", None]


def test_lowering_changes_only_kept_pairs_and_merges_duplicates():
    pairs = [("Good Day", "Bon Jour", 0.6), ("GOOD DAY", "BON JOUR", 0.7)]
    assert reasons(pairs) == [None, None]
    assert list(filter_pairs(pairs, lowercase=True)) == [
        ("Good Day", "Bon Jour", 0.6, "duplicate"),
        ("good day", "bon jour", 0.7, None),
    ]


@pytest.mark.parametrize("turn", [1, -1])
def test_latin_names_may_stand_in_another_script_but_not_alone(turn):
    pairs = [GOOD[:2], ("I have an iPhone.", "У меня есть iPhone."), ("Read more", "Click here")]
    assert reasons(pair[::turn] for pair in pairs) == [None, None, "script"]


def test_a_script_that_both_sides_use_is_not_foreign():
    assert reasons([("Это старый дом.", "Це старий будинок."), ("Это кошка.", "Це кішка.")]) == [None, None]


def test_an_endless_stream_flows_without_the_duplicate_rule():
    endless = filter_pairs(itertools.repeat(GOOD), skip="duplicate")
    assert list(itertools.islice(endless, 3)) == [(*GOOD, None)] * 3


@pytest.mark.parametrize(
    "options", [{"skip": ["size"]}, {"min_ratio": 2}, {"max_words": 0}, {"unique": "both"}]
)
def test_bad_options_are_refused_before_any_pair_is_read(options):
    with pytest.raises(InputError):
        filter_pairs([], **options)


@pytest.mark.parametrize("pair", ["ab", ("a",), ("a", None), (b"a", b"b")])
def test_what_is_not_a_pair_is_refused(pair):
    with pytest.raises(TypeError, match="pair 1"):
        reasons([pair])


@given(st.lists(st.tuples(st.text(st.characters()), st.text(st.characters()))))
def test_every_pair_comes_out_unchanged_and_in_order(pairs):
    assert [pair[:2] for pair in filter_pairs(pairs)] == pairs


@given(st.lists(st.text("abЯя1 \t.-")))
def test_measures_equal_a_plain_count(texts):
    measured = Alphabet().measure(texts)
    assert list(measured.n_words) == [sum(any(map(str.isalnum, w)) for w in text.split()) for text in texts]
    assert list(measured.scripts & 1) == [bool(set(text) & set("ab")) for text in texts]
    letters = ["".join(filter(str.isalnum, text.lower())) for text in texts]
    assert (
        len(set(measured.codes)) == len(set(letters)) == len(set(zip(measured.codes, letters, strict=True)))
    )


@pytest.mark.parametrize("language", ["zho-CN", "jpn", "tha", "rus", "arb", "deu"])
def test_good_translations_are_kept_in_any_script(data, language):
    texts = [
        (data / "news" / f"{name}.txt").read_text("utf-8").split("\n")[:-1] for name in ("eng", language)
    ]
    assert Counter(reasons(zip(*texts, strict=True)))[None] > 0.97 * len(texts[0])
