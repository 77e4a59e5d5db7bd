"""What the default aligner promises for any input."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from articles import lines_of
from bitexts import ciphered
from hypothesis import example, given
from hypothesis import strategies as st

import paralign
from paralign import Aligner, InputError

pytestmark = pytest.mark.filterwarnings("ignore:the texts do not seem")

any_text = st.text(st.characters() | st.sampled_from("\0\n\r\ud800\u2028 .aก中"), max_size=20)
texts = st.lists(any_text | st.sampled_from(["", " ", "Yes.", "1984", "It rained all day."]), max_size=14)


@pytest.fixture(scope="module")
def story(examples):
    return lines_of(examples / "story.en.txt"), lines_of(examples / "story.es.txt")


def assert_whole(alignment, source, target):
    assert [i for bead in alignment for i in bead.source] == list(range(len(source)))
    assert [j for bead in alignment for j in bead.target] == list(range(len(target)))
    assert all((bead.source or bead.target) and 0 <= bead.score <= 1 for bead in alignment)


def shapes(alignment):
    return [(len(bead.source), len(bead.target)) for bead in alignment]


@given(texts, texts, st.sampled_from([None, 1, 3]), st.integers(1, 6))
@example([], [], None, 6)
@example(["One."], [], None, 6)
@example([""], ["One."], None, 6)
def test_every_sentence_is_in_exactly_one_bead(source, target, passes, max_bead):
    alignment = paralign.align(source, target, passes=passes, max_bead=max_bead, dictionary={"yes": "1984"})
    assert_whole(alignment, source, target)


@given(st.lists(st.tuples(texts, texts), max_size=4))
def test_pairs_that_are_aligned_together_stay_apart(pairs):
    aligner = Aligner().fit(pairs)
    for alignment, pair in zip(aligner.align_many(pairs), pairs, strict=True):
        assert_whole(alignment, *pair)


@given(st.lists(st.tuples(st.integers(0, 39), st.integers(0, 39)), max_size=4))
def test_anchors_that_do_not_cross_share_a_bead(story, points):
    anchors = list(zip(*(sorted({point[k] for point in points}) for k in (0, 1)), strict=False))
    alignment = paralign.align(*story, anchors=anchors)
    assert_whole(alignment, *story)
    assert all(any(i in bead.source and j in bead.target for bead in alignment) for i, j in anchors)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        (["Short."] * 20, ["A very long line indeed, " * 8] * 2),
        (["Same line."] * 700, ["Same line."] * 650),
        (["word " * 200_000], ["palabra " * 125_000]),
        (["x" * 1_000_000, "End."], ["Uno.", "中" * 350_000, "Fin."]),
        (["One."], [f"Line {k}." for k in range(3000)]),
        (["\u200b", "…"] * 30, [""] * 50),
    ],
    ids=["20 with 2", "identical", "megabyte", "one long word", "1 with 3000", "no words"],
)
def test_extreme_texts_have_an_answer_both_ways_round(source, target):
    assert_whole(paralign.align(source, target), source, target)
    assert_whole(paralign.align(target, source), target, source)


def test_a_text_is_aligned_with_itself_line_by_line(story):
    assert set(shapes(paralign.align(story[0], story[0]))) == {(1, 1)}


def test_an_unknown_script_with_a_missing_chapter_is_aligned():
    source, target, beads = ciphered(900)
    first, last = beads[300][1].start, beads[500][1].start
    kept = [
        *beads[:300],
        *((s, range(t.start - last + first, t.stop - last + first)) for s, t in beads[500:]),
    ]
    alignment = paralign.align(source, target[:first] + target[last:])
    assert paralign.evaluate(kept, alignment).strict.recall > 0.98


def test_unrelated_texts_get_low_scores_and_a_warning_and_translations_do_not():
    source, target, _ = ciphered(200)
    with pytest.warns(UserWarning, match="do not seem to be translations"):
        alignment = paralign.align(source, ciphered(200, seed=1)[1])
    assert max(bead.score for bead in alignment) < 0.5
    with warnings.catch_warnings(action="error"):
        assert paralign.align(source, target).notes == ()


@pytest.mark.parametrize("heading", ["Kapitel 2", "Kapitel II"])
def test_one_shared_digit_does_not_pull_a_heading_from_its_place(story, heading):
    source = [*story[0][:2], "Chapter II" if "2" in heading else "Chapter 2", *story[0][2:]]
    target = [*story[1][:2], heading, story[1][2] + " 2", *story[1][3:]]
    assert (range(2, 3), range(2, 3)) in [(b.source, b.target) for b in paralign.align(source, target)]


def test_a_one_word_line_keeps_its_own_bead(story):
    source, target = [*story[0][:2], "Silence.", *story[0][2:]], [*story[1][:2], "Nada.", *story[1][2:]]
    assert shapes(paralign.align(source, target))[:4] == [(1, 1)] * 4


def test_the_result_is_the_same_on_any_number_of_threads():
    source, target, _ = ciphered(2500)
    first, *others = (paralign.align(source, target, threads=n) for n in (1, 2, 7))
    assert others == [first, first]


def test_one_aligner_serves_many_threads_and_survives_pickling(story):
    aligner = Aligner(dictionary={"clock tower": "torre del reloj"}).fit([story])
    pairs = [(story[0][k:], story[1][k:]) for k in range(8)] * 4
    expected = [aligner.align(*pair) for pair in pairs]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda pair: aligner.align(*pair), pairs)) == expected
    copy = pickle.loads(pickle.dumps(aligner))
    assert (copy.align(*story), copy.lexicon()) == (expected[0], aligner.lexicon())
    assert pickle.loads(pickle.dumps(expected[0])) == expected[0]


@pytest.mark.parametrize("text", ["One string.", b"bytes", [b"bytes"], [None], [1.5], None, 7])
def test_a_text_of_the_wrong_type_is_refused(text):
    with pytest.raises(TypeError):
        paralign.align(text, ["One."])


@pytest.mark.parametrize(
    "options",
    [
        {"passes": 0},
        {"threads": -1},
        {"max_bead": 0},
        {"method": "neural"},
        {"anchors": [(0, 2)]},
        {"anchors": [(-1, 0)]},
        {"anchors": [(0, 1), (1, 0)]},
    ],
    ids=str,
)
def test_an_impossible_option_is_refused(options):
    with pytest.raises(InputError):
        paralign.align(["One.", "Two."], ["Uno.", "Dos."], **options)
