import json
import random
from pathlib import Path

import pytest
from articles import EXAMPLE_PAIRS, LONE, STRAY, example_texts, lines_of, news_articles
from hypothesis import given, settings
from hypothesis import strategies as st

from paralign.documents.pairing import pair_documents
from paralign.documents.settings import SETTINGS
from paralign.errors import InputError
from paralign.sentences.aligner import Aligner
from paralign.text.reading import read_document

TRUE = set(map(frozenset, EXAMPLE_PAIRS))


@pytest.fixture
def texts(examples):
    return example_texts(examples)


def pairs_of(pairing):
    return {frozenset((Path(pair.source).stem, Path(pair.target).stem)) for pair in pairing.pairs}


def reasons_of(pairing):
    return {single.name: single.reason for single in pairing.unpaired}


def test_each_unpaired_document_has_its_reason(texts):
    texts |= {"copy": texts["3f9a"], "shorter": texts["c71e"][:2] + texts["c71e"][3:], "blank": ["", " "]}
    pairing = pair_documents(texts)
    assert pairs_of(pairing) == TRUE
    assert reasons_of(pairing) == {
        LONE: "no translation found",
        STRAY: "another language",
        "copy": "duplicate of 3f9a",
        "shorter": "duplicate of c71e",
        "blank": "no text",
    }


def test_a_folder_its_paths_and_its_documents_give_the_same(examples):
    paths = sorted((examples / "collection").iterdir())
    pairs = pair_documents(examples / "collection", threads=1).pairs
    assert pairs == pair_documents(paths, threads=3).pairs == pair_documents(map(read_document, paths)).pairs
    assert len(pairs) == len(TRUE)


def test_the_first_document_names_the_source_language_unless_a_model_does(texts):
    english_first = pair_documents({"3f9a": texts["3f9a"]} | texts)
    assert {(pair.source, pair.target) for pair in english_first.pairs} == set(EXAMPLE_PAIRS)
    assert {(pair.target, pair.source) for pair in pair_documents(texts).pairs} == set(EXAMPLE_PAIRS)
    with_model = pair_documents(texts, aligner=english_first.aligner)
    assert {(pair.source, pair.target) for pair in with_model.pairs} == set(EXAMPLE_PAIRS)


def test_two_collections_keep_their_order_whichever_way_the_model_runs(texts):
    english, spanish = ({name: texts[name] for name in names} for names in zip(*EXAMPLE_PAIRS, strict=True))
    aligner = Aligner().fit([(texts[b], texts[a]) for a, b in EXAMPLE_PAIRS])
    pairing = pair_documents(english | {STRAY: texts[STRAY], LONE: texts[LONE]}, spanish, aligner=aligner)
    assert [(pair.source, pair.target) for pair in pairing.pairs] == EXAMPLE_PAIRS
    assert [(single.name, single.side) for single in pairing.unpaired] == [(STRAY, None), (LONE, "source")]


@pytest.mark.parametrize("n_pairs", [1, 2, 3])
def test_a_tiny_folder_is_paired(texts, n_pairs):
    chosen = EXAMPLE_PAIRS[:n_pairs]
    pairing = pair_documents({name: texts[name] for pair in chosen for name in pair})
    assert pairs_of(pairing) == set(map(frozenset, chosen))


def test_one_language_gives_no_pairs_and_says_so(texts):
    pairing = pair_documents({name: texts[name] for name, _ in EXAMPLE_PAIRS})
    assert not pairing.pairs
    assert "two languages" in pairing.notes[-1]


def test_shared_boilerplate_does_not_pair_documents(texts):
    spanish, (source, target) = {name for _, name in EXAMPLE_PAIRS}, EXAMPLE_PAIRS[0]
    menus = texts.pop(source), texts.pop(target)
    del texts["82d4"], texts[STRAY]
    pairing = pair_documents({name: menus[name in spanish] + text for name, text in texts.items()})
    assert pairs_of(pairing) == set(map(frozenset, EXAMPLE_PAIRS[2:]))


def test_an_empty_or_missing_folder_is_named(tmp_path):
    for folder in (tmp_path, tmp_path / "missing"):
        with pytest.raises(InputError, match=folder.name):
            pair_documents(folder)


@settings(max_examples=40)
@given(st.lists(st.lists(st.text("ab 1.я字\0\n\ud800", max_size=12), max_size=4), max_size=9), st.booleans())
def test_any_documents_come_out_once_each(documents, is_split):
    named = [(str(k), text) for k, text in enumerate(documents)]
    pairing = pair_documents(dict(named[:3]), dict(named[3:])) if is_split else pair_documents(dict(named))
    names = [name for pair in pairing.pairs for name in (pair.source, pair.target)]
    assert sorted(names + [single.name for single in pairing.unpaired]) == sorted(dict(named))


def news_collection(data, languages, name, n_articles=60, n_sentences=None):
    return {
        name(language, k): article[:n_sentences]
        for language in languages
        for k, article in enumerate(news_articles(data, language)[:n_articles])
    }


@pytest.mark.parametrize("languages", [("por", "spa"), ("eng", "zho-CN")])
def test_news_is_paired_though_names_mislead_and_strays_translate_it(data, languages):
    rng, origins = random.Random(1), {}

    def name(language, k):
        origins[label := f"{rng.getrandbits(32):08x}"] = language, k
        return label

    texts = news_collection(data, languages, name) | news_collection(data, ["fra"], name, 3)
    pairing = pair_documents(texts)
    found = [(origins[pair.source], origins[pair.target]) for pair in pairing.pairs]
    assert len(found) >= 59
    assert all((source[0], target[0]) == languages and source[1] == target[1] for source, target in found)


def test_names_count_where_they_are_informative(data):
    def n_right(name):
        texts = news_collection(data, ("eng", "zho-CN"), name, 123, 1)
        partner = {name("eng", k): name("zho-CN", k) for k in range(123)}
        return sum(partner.get(pair.source) == pair.target for pair in pair_documents(texts).pairs)

    by_content = n_right(lambda language, k: f"{random.Random(f'{language}{k}').getrandbits(32):08x}")
    assert n_right(lambda language, k: f"story-{k}.{language}.txt") > by_content + 20


def test_real_pages_with_untranslated_paragraphs_are_paired():
    folder = Path("/usr/share/debian-reference")
    chapters = ("apa", "pr01", "ch04", "ch07", "ch08")
    paths = [folder / f"{chapter}.{language}.html" for chapter in chapters for language in ("en", "ja")]
    if not all(path.exists() for path in paths):
        pytest.skip("needs Debian's debian-reference-en and debian-reference-ja")
    pairing = pair_documents({str(7 * k % 10): read_document(path) for k, path in enumerate(paths)})
    expected = [(str(7 * k % 10), str(7 * (k + 1) % 10)) for k in range(0, 10, 2)]
    assert [(pair.source, pair.target) for pair in pairing.pairs] == expected


def test_documents_on_a_rare_subject_are_neither_strays_nor_all_that_is_learned_from(data, monkeypatch):
    monkeypatch.setitem(vars(SETTINGS), "n_training_tokens", 40_000)
    gold = next((data / "gold" / "bible-en-zh").glob("*.gold"))
    verses = [lines_of(gold.with_suffix(suffix)) for suffix in (".src", ".tgt")]
    beads = [list(map(json.loads, line.split(":")[:2])) for line in lines_of(gold)[:4000]]
    texts = [
        [
            [verses[side][k] for bead in beads[start : start + 40] for k in bead[side]]
            for start in range(0, 4000, 40)
        ]
        + news_articles(data, language)[:8]
        for side, language in enumerate(("eng", "zho-CN"))
    ]
    pairing = pair_documents(
        {
            f"{side}{k * 37 % 109 if side else k}": text
            for side in (0, 1)
            for k, text in enumerate(texts[side])
        }
    )
    assert len(pairing.pairs) >= 105
