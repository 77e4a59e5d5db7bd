import random

import pytest
from articles import news_articles
from invented import Inventor

from paralign import InputError, pair_documents, parse_document
from paralign.documents.labels import normal_code, site_of, split_name


def found(pairing):
    return {(pair.source, pair.target) for pair in pairing.pairs}


def mirror(sizes):
    """Language k has the first ``sizes[k]`` pages. Returns the texts, and their names by language."""
    inventor, texts, names = Inventor(), {}, [[] for _ in sizes]
    for number in range(max(sizes)):
        for language, text in enumerate(inventor.page()[: len(sizes)]):
            if number < sizes[language]:
                names[language].append(inventor.name())
                texts[names[language][-1]] = text
    return texts, names


def page(name, sentences, language=None):
    declaration = f' lang="{language}"' if language else ""
    return parse_document(
        f"<html{declaration}><body>" + "".join(f"<p>{s}</p>" for s in sentences), name=name, format="HTML"
    )


@pytest.mark.parametrize("asked", [(2, 0), (1, 3), (4, 2)])
def test_any_two_languages_can_be_chosen_by_example_and_the_others_are_named(asked):
    texts, names = mirror([15] * 5)
    pairing = pair_documents(texts, source_document=names[asked[0]][3], target_document=names[asked[1]][5])
    assert found(pairing) == set(zip(names[asked[0]], names[asked[1]], strict=True))
    assert {single.reason for single in pairing.unpaired} == {"another language"}
    assert [any(name in pairing.notes[-1] for name in own) for own in names] == [
        k not in asked for k in range(5)
    ]


def test_the_two_commonest_are_taken_unless_a_model_knows_others():
    texts, names = mirror([12, 20, 14, 18])
    assert found(pair_documents(texts)) == set(zip(names[1], names[3], strict=False))
    aligner = pair_documents(texts, source_document=names[2][0], target_document=names[0][0]).aligner
    assert found(pair_documents(texts, aligner=aligner)) == set(zip(names[2], names[0], strict=False))


def test_declared_codes_choose_and_text_overrules_a_wrong_one():
    texts, names = mirror([14, 14, 14])
    codes = {name: code for own, code in zip(names, ("en", "de-AT", "ru"), strict=True) for name in own}
    codes[names[0][0]], codes[names[2][1]] = "de", None
    pages = [page(name, text, codes[name]) for name, text in texts.items()]
    pairing = pair_documents(pages, source_lang="ru", target_lang="de")
    assert found(pairing) == set(zip(names[2], names[1], strict=True))
    assert "en (14)" in pairing.notes[-1]
    with pytest.raises(InputError, match="no document is in fr; the documents declare de, en, ru"):
        pair_documents(pages, source_lang="en", target_lang="fr")


def test_two_examples_in_one_language_are_refused():
    texts, names = mirror([45, 45])
    with pytest.raises(InputError, match="same language"):
        pair_documents(texts, source_document=names[0][0], target_document=names[0][1])


@pytest.mark.parametrize("is_declared", [True, False])
def test_a_small_site_is_paired_by_its_names_and_codes(is_declared):
    site = {
        "about": (
            "Our family has baked bread since 1952.|The oven is still the same.",
            "Nuestra familia hace pan desde 1952.|El horno sigue siendo el mismo.",
        ),
        "contact": (
            "Write to us if you have a question.|We answer within two days.",
            "Escríbanos si tiene una pregunta.|Respondemos en dos días.",
        ),
        "index": (
            "Welcome to our bakery.|We open at seven every day.",
            "Bienvenidos a nuestra panadería.|Abrimos a las siete todos los días.",
        ),
    }
    pages = [
        page(f"site/{code}/{stem}.html", sides[k].split("|"), code if is_declared else None)
        for k, code in enumerate(("en", "es"))
        for stem, sides in site.items()
    ]
    assert found(pair_documents(pages)) == {(f"site/en/{stem}.html", f"site/es/{stem}.html") for stem in site}


def test_names_that_mislead_are_not_believed():
    inventor = Inventor()
    pages = [inventor.page() for _ in range(12)]
    texts = {f"en/{k}": page[0] for k, page in enumerate(pages)} | {
        f"de/{k}": page[1] for k, page in enumerate(pages[1:])
    }
    assert found(pair_documents(texts)) == {(f"en/{k + 1}", f"de/{k}") for k in range(11)}


@pytest.mark.parametrize("is_split", [True, False])
def test_the_only_translated_pages_of_a_mirror_are_paired(is_split):
    inventor, folders, expected = Inventor(), ({}, {}), set()
    for number in range(40):
        text, names = inventor.page(), (inventor.name(), inventor.name())
        folders[0][names[0]] = ["Previous page", f"{number}.1.", *text[0]]
        folders[1][names[1]] = ["Предыдущая страница", f"{number}.1.", *text[2 if number < 2 else 0]]
        expected |= {names} if number < 2 else set()
    pairing = pair_documents(*folders) if is_split else pair_documents(folders[0] | folders[1])
    assert found(pairing) == expected


def test_pages_that_are_mostly_code_are_paired():
    inventor, texts = Inventor(), {}
    for number in range(30):
        for side, text in zip("ab", inventor.page(6 if number > 26 else None), strict=False):
            line = "Dim s{0}{1} As Long : If Len(s{1}) Then Call Log(s{1}) Else Exit Sub"
            texts[f"{side}{number}"] = text + [
                line.format(f"{number}{side}", k) for k in range(15 * (number > 26))
            ]
    assert found(pair_documents(texts)) == {(f"a{k}", f"b{k}") for k in range(30)}


def test_close_languages_are_not_mixed(data):
    rng, origins = random.Random(1), {}
    for language in ("eng", "spa", "por", "fra"):
        for k, article in enumerate(news_articles(data, language)[:40]):
            if language != "por" or k < 30:
                origins[f"{rng.getrandbits(32):08x}"] = language, k, article
    names = {origin[:2]: name for name, origin in origins.items()}
    texts = {name: origins[name][2] for name in sorted(origins)}
    pairing = pair_documents(texts, source_document=names["eng", 0], target_document=names["por", 0])
    assert found(pairing) == {(names["eng", k], names["por", k]) for k in range(30)}


@pytest.mark.parametrize(
    ("name", "code", "rest"),
    [
        ("https://www.a.org/pt-BR/news/", "pt-br", "a.org/news"),
        ("https://de.a.org/news", "de", "a.org/news"),
        ("https://a.de/news?lang=fr", "fr", "a.de/news"),
        ("https://a.de/casa-de-la-cultura", "", "a.de/casa-de-la-cultura"),
        ("it/manual.en.html", "en", "it/manual.html"),
        ("js/manual_es.txt", "es", "js/manual.txt"),
    ],
)
def test_a_code_is_found_in_a_name(name, code, rest):
    assert split_name(name) == (code, rest)


def test_sites_and_codes_are_spelt_one_way():
    assert [
        site_of(url) for url in ("http://WWW.a.org:80/x", "https://en.a.org", "https://id.org/", "a/b")
    ] == ["a.org", "a.org", "id.org", ""]
    assert [normal_code(code) for code in ("pt_BR", "en-x-mtfrom-es", "und", "english", None)] == [
        "pt-br",
        "en",
        "",
        "",
        "",
    ]


def test_languages_that_share_most_of_their_words_are_told_apart():
    inventor = Inventor()
    inventor.words[3] = [word + "a" * (k % 6 == 2) for k, word in enumerate(inventor.words[0])]
    pages = [inventor.page() for _ in range(50)]
    texts = {
        f"{language}-{k}": page[language]
        for k, page in enumerate(pages)
        for language in (0, 2, 3)
        if k % 5 != language
    }
    pairing = pair_documents(texts, source_document="2-1", target_document="3-1")
    assert found(pairing) == {(f"2-{k}", f"3-{k}") for k in range(50) if k % 5 not in (2, 3)}
