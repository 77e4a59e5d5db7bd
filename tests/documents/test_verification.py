import multiprocessing
import random
from concurrent.futures import ProcessPoolExecutor

import pytest
from articles import EXAMPLE_PAIRS, LONE, example_texts, news_articles
from hypothesis import given, settings
from hypothesis import strategies as st

from paralign.documents.verification import verify_pairs
from paralign.sentences.aligner import Aligner

SAME = [source == target for source in range(5) for target in range(5)]


@pytest.fixture
def texts(examples):
    return example_texts(examples)


@pytest.fixture
def sides(texts):
    return [[texts[name] for name in names] for names in zip(*EXAMPLE_PAIRS, strict=True)]


def crossed(sources, targets):
    return [(source, target) for source in sources for target in targets]


def verdicts(candidates, **options):
    return [fragment.is_parallel for fragment in verify_pairs(candidates, **options).fragments]


def test_only_translations_are_parallel(sides):
    assert verdicts(crossed(*sides)) == SAME


def test_the_fragment_lies_anywhere_and_passes_over_sentences(texts):
    source = ["", *texts[LONE], *texts["94c8"][:4], texts["82d4"][1], "", *texts["94c8"][4:]]
    target = [*texts["d1f0"], *texts["5a27"]]
    (fragment,) = verify_pairs([(source, target)]).fragments
    assert (fragment.is_parallel, fragment.source, fragment.target) == (True, range(7, 19), range(10))


def test_boilerplate_is_ignored_though_it_is_parallel(sides):
    framed = [[side[0] + text for text in side[1:]] for side in sides]
    fragments = verify_pairs(crossed(*framed)).fragments
    assert [fragment.is_parallel for fragment in fragments] == [k % 5 == 0 for k in range(16)]
    assert fragments[0].source == range(9, 18)


def test_a_copy_is_no_translation_but_a_copy_of_a_translation_is(texts):
    source, target = texts["3f9a"], texts["c71e"]
    candidates = [(source, list(source)), *[(list(source), list(target)) for _ in range(4)]]
    assert verdicts(candidates) == [False, True, True, True, True]


def test_a_model_serves_whichever_way_round_it_was_learned(sides):
    aligner = verify_pairs(crossed(*sides)).aligner
    forward = verify_pairs(crossed(*sides), aligner=aligner).fragments
    backward = verify_pairs([pair[::-1] for pair in crossed(*sides)], aligner=aligner).fragments
    assert [(f.score, f.source, f.target) for f in forward] == [
        (f.score, f.target, f.source) for f in backward
    ]


def test_a_dictionary_of_words_and_phrases_raises_the_score(texts):
    def score(dictionary):
        aligner = Aligner(dictionary=dictionary).fit([(texts["3f9a"], texts["c71e"])])
        return verify_pairs([(texts["94c8"], texts["d1f0"])], aligner=aligner).fragments[0].score

    assert score(None) < score({"bees": "abejas"}) < score({"bees": "abejas", "giving up": "dejarlo"})


def test_threads_and_processes_give_the_same(sides):
    candidates = crossed(*sides) * 200
    alone = verify_pairs(candidates, threads=1).fragments
    assert verify_pairs(candidates, threads=3).fragments == alone
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert verify_pairs(candidates, executor=executor).fragments == alone


documents = st.lists(st.text("ab 1.я字\0\n\ud800", max_size=12), max_size=5)


@settings(max_examples=40)
@given(st.lists(st.tuples(documents, documents), max_size=4))
def test_any_candidates_get_bounds_within_them(candidates):
    for fragment, (source, target) in zip(verify_pairs(candidates).fragments, candidates, strict=True):
        assert 0 <= fragment.source.start <= fragment.source.stop <= len(source)
        assert 0 <= fragment.target.start <= fragment.target.stop <= len(target)


def test_padded_news_is_found_among_a_hundred_and_phrases_are_learned(data):
    rng, padded = random.Random(1), []
    for language, spare in (("eng", slice(100, 111)), ("zho-CN", slice(111, 123))):
        articles = news_articles(data, language)
        pool = [line for article in articles[spare] for line in article]
        padded.append([rng.sample(pool, 4) + article + rng.sample(pool, 4) for article in articles[:100]])
    verification = verify_pairs(crossed(padded[0][:50], padded[1]))
    found = [divmod(k, 100) for k, fragment in enumerate(verification.fragments) if fragment.is_parallel]
    n_right = sum(source == target for source, target in found)
    assert n_right >= 0.98 * len(found) and n_right >= 0.95 * 50
    assert ("this year", "今年") in [entry[:2] for entry in verification.aligner.lexicon()]
