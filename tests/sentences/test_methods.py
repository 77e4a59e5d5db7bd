"""The published methods, through the public interface and on the data of their papers."""

import pickle
from array import array

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from term_rows import rows_of

from paralign.cli import main
from paralign.lexicon.dictionary import Dictionary
from paralign.sentences.aligner import Aligner
from paralign.sentences.engine import METHODS
from paralign.sentences.links import Link, Links
from paralign.sentences.methods import align_by
from paralign.sentences.methods.champollion import anchor_cuts
from paralign.sentences.methods.texts import Task, Translated
from paralign.sentences.pairs import Pair
from paralign.text.tokens import Tokens

PUBLISHED = METHODS[1:]
MONOTONE = [method for method in PUBLISHED if method != "coefficients"]
WORDS = {"cat": "gato", "dog": "perro", "black cat": "猫咪"}
sentences = st.lists(
    st.sampled_from(["", " ", "cat", "perro 1.", "a black cat, 1", "猫咪\0\ud800", "dog " * 40])
)


def lines(path):
    return path.read_text("utf-8").split("\n")[:-1]


def names(alignment):
    return {f"{list(bead.source)}:{list(bead.target)}" for bead in alignment}


@pytest.fixture(scope="module")
def story(examples):
    return lines(examples / "story.en.txt"), lines(examples / "story.es.txt")


@pytest.mark.parametrize("method", PUBLISHED)
@settings(max_examples=30)
@given(source=sentences, target=sentences)
def test_every_sentence_is_in_exactly_one_bead(method, source, target):
    beads = Aligner(method=method, dictionary=WORDS).align(source, target)
    order = sorted if method == "coefficients" else list
    assert order(i for bead in beads for i in bead.source) == list(range(len(source)))
    assert [j for bead in beads for j in bead.target] == list(range(len(target)))
    assert all(0 <= bead.score <= 1 for bead in beads)


@pytest.mark.parametrize("method", PUBLISHED)
@pytest.mark.parametrize("sizes", [(3, 2000), (2000, 3)])
def test_texts_of_any_ratio_have_an_answer(method, sizes):
    beads = Aligner(method=method, dictionary=WORDS).align(
        ["cat " * 50_000, *["cat"] * sizes[0]], ["gato"] * sizes[1]
    )
    assert sum(len(bead.source) + len(bead.target) for bead in beads) == sum(sizes) + 1


@pytest.mark.parametrize("method", PUBLISHED)
def test_most_beads_of_the_example_are_right(method, story, examples):
    found = names(Aligner(method=method).align(*story))
    assert len(found & set(lines(examples / "story.gold"))) > (0.7 if method in MONOTONE else 0.5) * len(
        found
    )


@pytest.mark.parametrize("method", PUBLISHED)
def test_an_anchor_shares_a_bead_even_against_the_evidence(method, story):
    beads = Aligner(method=method, dictionary=WORDS).align(*story, anchors=[(5, 30), (38, 36)])
    assert [(5 in b.source, 30 in b.target) for b in beads].count((True, True)) == 1
    assert [(38 in b.source, 36 in b.target) for b in beads].count((True, True)) == 1


@pytest.mark.parametrize("method", MONOTONE)
def test_max_bead_bounds_each_side(method, story):
    [beads] = align_by(method, [Pair(*story)], Dictionary(WORDS), Dictionary, max_bead=1)
    assert max(max(len(bead.source), len(bead.target)) for bead in beads) == 1


@pytest.mark.parametrize("method", PUBLISHED)
def test_a_pair_aligns_the_same_alone_and_among_others_on_any_number_of_threads(method, story):
    pairs = [Pair(story[0][:20], story[1][:20]), Pair([], []), Pair(*story)]
    together = align_by(method, pairs, Dictionary(WORDS), Dictionary, n_threads=2)
    assert together == [align_by(method, [pair], Dictionary(WORDS), Dictionary)[0] for pair in pairs]


@pytest.mark.parametrize("method", ["champollion", "fast-champollion", "coefficients"])
def test_a_method_without_a_dictionary_says_that_it_used_the_learned_lexicon(method, examples, capsys):
    assert main(["align", *(str(examples / f"story.{c}.txt") for c in ("en", "es")), "--method", method]) == 0
    assert "learned lexicon" in capsys.readouterr().err


def test_the_longest_phrase_takes_the_place_of_its_words():
    translated = Translated(
        Tokens(["a black cat, a cat"]), Tokens(["小猫咪"]), Dictionary(WORDS), identical=True
    )
    source, target = translated.vocabularies
    assert [source[term] for term in translated.source[0]] == ["a", "black cat", ",", "a", "cat"]
    assert [target[term] for term in translated.target[0]] == ["小", "猫 咪"]
    assert translated.translations[source.get("black cat")] == [target.get("猫 咪")]


def cuts_between(source, target):
    task = Task(array("f", [50] * len(source)), array("f", [50] * len(target)), [], 6)
    same = rows_of([[term] for term in range(8)])
    return anchor_cuts(task, rows_of(source), rows_of(target), same, same)


def test_an_anchor_bead_needs_half_of_its_words_and_half_of_its_fingerprint_translated():
    assert cuts_between([[0, 1], [2, 3, 4], [5]], [[0, 7], [2, 6], [5]]) == [(1, 1), (3, 3)]
    assert cuts_between([[0, 1, 2], [0, 1, 3]], [[0, 1, 4], [0, 1, 3]]) == [(2, 2)]


def test_texts_that_differ_in_size_by_over_two_fifths_are_not_split():
    text = [[term] for term in range(8)]
    assert cuts_between(text[:5], text[:7]) or cuts_between(text[2:7], text[:7])
    assert cuts_between(text[:5], text) == cuts_between(text[3:], text) == []


def test_links_may_cross_and_say_so():
    source = ["Oslo 1911 Amundsen", "Lima 1535 Pizarro", "Kyoto 794 Kanmu", "Paris 1889 Eiffel"]
    aligner = Aligner(method="coefficients", dictionary=WORDS)
    assert not aligner.align(source, source).crosses
    links = aligner.align(source, [source[k] for k in (0, 2, 1, 3)])
    assert isinstance(links, Links) and links.crosses
    assert [link.source for link in links] == [(0,), (2,), (1,), (3,)]
    assert pickle.loads(pickle.dumps(links)) == links


def test_a_links_score_is_the_mean_of_the_six_coefficients():
    [link] = Aligner(method="coefficients", dictionary=WORDS).align(
        ["cat 12 president"], ["gato 12 7 presidente"]
    )
    length, pos, sim, num, voc, bvoc = 1, 1, 2 / 4, 1 / 2, 1 / 4, 1 / 4
    assert link == Link((0,), (0,), pytest.approx((length + pos + sim + num + voc + bvoc) / 6))


def test_a_target_sentence_is_used_at_most_three_times():
    links = Aligner(method="coefficients", dictionary=WORDS).align(["cat"] * 5, ["gato"])
    assert [(link.source, link.target) for link in links] == [((2, 3, 4), (0,)), ((0,), ()), ((1,), ())]


def test_both_champollions_come_near_the_perl_programs_figure_on_its_data(data):
    stems = sorted((data / "gold" / "ldc-en-zh").glob("*.gold"))
    pairs = [(lines(stem.with_suffix(".src")), lines(stem.with_suffix(".tgt"))) for stem in stems]
    gold = {(k, bead) for k, stem in enumerate(stems) for bead in lines(stem)}
    paired = {(k, bead) for k, bead in gold if "[]" not in bead}

    def f1(method):
        alignments = Aligner(method=method, dictionary=data / "dict" / "ldc-en-zh.txt").align_many(pairs)
        found = {(k, bead) for k, alignment in enumerate(alignments) for bead in names(alignment)}
        return 2 / (len(found) / len(found & gold) + len(paired) / len(found & paired))

    assert f1("champollion") >= 0.964 - 0.01
    assert f1("fast-champollion") >= f1("champollion") - 0.005
