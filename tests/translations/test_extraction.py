import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign import InputError
from paralign.translations import extraction, repeats
from paralign.translations.extraction import MEASURES, extract_lexicon
from paralign.translations.settings import SETTINGS

FILLERS = [(f"s{a}{b}", f"t{b}{b}{a}") for a in "abcdefgh" for b in "ijklmnop"]


def corpus(*entries, separator=" "):
    """Sentences of made-up words. Each entry is in one in twelve of them."""
    rng = random.Random(0)
    pairs = []
    for _ in range(600):
        words = rng.sample(FILLERS, 6) + [entry for entry in entries if rng.random() < 1 / 12]
        rng.shuffle(words)
        pairs.append((" ".join(s for s, _ in words), separator.join(t for _, t in words)))
    return list(zip(*pairs, strict=True))


def pairs_of(source, target, **options):
    return {entry[:2] for entry in extract_lexicon(source, target, aligned=True, **options)}


@pytest.mark.parametrize("source", ["Estados Membros", "Member States"])
def test_a_word_is_not_paired_with_its_translations_neighbour(source):
    states, members = source.split()[:: 1 if source[0] == "E" else -1]
    found = pairs_of(*corpus((source, "Estados miembros"))) - set(FILLERS)
    assert (source, "Estados miembros") in found
    assert found <= {(source, "Estados miembros"), (states, "Estados"), (members, "miembros")}


def test_words_that_nothing_tells_apart_are_given_only_as_a_term():
    assert pairs_of(*corpus(("red tape", "burocracia inútil"))) - set(FILLERS) == {
        ("red tape", "burocracia inútil")
    }


def test_use_outside_a_term_tells_its_words_apart():
    found = pairs_of(*corpus(("White House", "Casa Blanca"), ("House", "Casa")))
    assert found - set(FILLERS) == {("White House", "Casa Blanca"), ("House", "Casa"), ("White", "Blanca")}


def test_a_word_is_paired_with_a_whole_term_and_not_with_its_parts():
    entries = {("weekend", "fin de semana"), ("death penalty", "Todesstrafe")}
    assert pairs_of(*corpus(*sorted(entries))) == entries | set(FILLERS)


@pytest.mark.parametrize("measure", MEASURES)
def test_words_come_whole_and_as_written(measure):
    entries = [("national", "nacional"), ("nationality", "nacionalidad"), ("é", "es"), ("e", "y")]
    entries += [("sexta-feira", "viernes"), ("ONU", "Организация")]
    assert pairs_of(*corpus(*entries), measure=measure) >= set(entries)


def test_a_capital_at_the_start_of_a_sentence_is_not_the_usual_spelling():
    source = ["However we go", "However they stay", "We stay however", "They go"]
    assert ("however", "jedoch") in pairs_of(source, ["Jedoch a b", "Jedoch c d", "A d jedoch", "C b"])


@pytest.mark.parametrize(
    "words",
    [
        ("政府", "政治", "警察", "苏格兰"),
        ("政府", "まつり", "警察", "スコットランド"),
        ("รัฐบาล", "การเมือง", "ตำรวจ", "สกอตแลนด์"),
    ],
)
def test_scripts_without_spaces_give_whole_words(words):
    entries = list(zip(("government", "politics", "police", "Scotland"), words, strict=True))
    source, target = corpus(*entries, separator="")
    assert pairs_of(source, target) >= set(entries)
    assert pairs_of(target, source) >= {entry[::-1] for entry in entries}


def test_one_word_repeated_thousands_of_times_does_not_stall_the_linking():
    source, target = corpus()
    assert pairs_of([*source, *["x " * 4000] * 2], [*target, *["y " * 4000] * 2]) >= set(FILLERS)


def test_chunks_threads_and_iterators_do_not_change_the_result(monkeypatch):
    source, target = corpus(("prime minister", "首相"))
    whole = extract_lexicon(source, target, aligned=True, threads=1)
    monkeypatch.setattr(extraction, "SETTINGS", replace(SETTINGS, chunk_size=500))
    assert extract_lexicon(iter(source), iter(target), aligned=True, threads=3) == whole
    assert [entry.score for entry in whole] == sorted((entry.score for entry in whole), reverse=True)


def test_terms_found_in_a_sample_are_counted_in_the_whole(monkeypatch):
    source, target = corpus(("prime minister", "首相"))
    monkeypatch.setattr(repeats, "SETTINGS", replace(SETTINGS, sample_size=1500))
    n = sum("首相" in line for line in target)
    found = {entry[:2]: entry[3:] for entry in extract_lexicon(source, target, aligned=True)}
    assert found["prime minister", "首相"] == (n, n, n)


@pytest.mark.parametrize("over", ["beads", "anchors"])
def test_unaligned_texts_are_aligned_first(examples, over):
    texts = [(examples / f"story.{side}.txt").read_text("utf-8").splitlines() for side in ("en", "es")]
    assert ("clock", "reloj") in {entry[:2] for entry in extract_lexicon(*texts, over=over)}


lines = st.lists(st.text("ab '-.\n\0\u0301\xad1中の的カเกั\u0e33\ud800", max_size=12), max_size=8)


@given(lines, lines, st.sampled_from(MEASURES))
def test_any_lines_give_consistent_counts(source, target, measure):
    for entry in extract_lexicon((source + target) * 3, (target + source) * 3, aligned=True, measure=measure):
        assert entry.score > 0
        assert 0 < entry.n_both <= min(entry.n_source, entry.n_target) <= 3 * len(source + target)


@pytest.mark.parametrize(
    ("source", "options", "error", "message"),
    [
        (["a", "b"], {}, InputError, "the target: ends after 1 lines"),
        ("a", {}, TypeError, "sequence of sentences"),
        ([b"a"], {}, TypeError, "not a str"),
        (["a"], {"measure": "dice"}, InputError, "loglike"),
        (["a"], {"over": "anchors"}, InputError, "as they are"),
        (["a"], {"threads": -1}, InputError, "at least 1"),
    ],
)
def test_mistakes_are_named(source, options, error, message):
    with pytest.raises(error, match=message):
        extract_lexicon(source, ["b"], aligned=True, **options)


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("spa", ["policía", "viernes", "Corea del Norte", "Casa Blanca"]),
        ("zho-CN", ["警察", "周五", "朝鲜", "白宫"]),
        ("jpn", ["警察", "金曜日", "北朝鮮", "ホワイトハウス"]),
        ("tha", ["ตำรวจ", "วันศุกร์", "เกาหลีเหนือ", "ทำเนียบขาว"]),
    ],
)
def test_news_gives_words_and_terms(data, language, expected):
    texts = [(data / "news" / f"{name}.txt").read_text("utf-8").split("\n") for name in ("eng", language)]
    assert pairs_of(*texts) >= set(
        zip(["police", "Friday", "North Korea", "White House"], expected, strict=True)
    )
