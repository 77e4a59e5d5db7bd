"""A pair that scores high is a translation, and the notes say what is not."""

import random
from pathlib import Path

import pytest
from articles import lines_of
from bitexts import ciphered

import paralign
from paralign.sentences.engine import Engine
from paralign.sentences.pairs import Pair

pytestmark = pytest.mark.filterwarnings("ignore:the texts do not seem")

FIXTURES = Path(__file__).parent.parent / "fixtures" / "trust"
LICENCE = [
    f"Under clause {k} the ledger numbered {7 * k} may be lent to any polite reader." for k in range(30)
]


def documents(name, **options):
    return [paralign.read_document(FIXTURES / f"{name}.{code}.txt", **options) for code in ("en", "de")]


def pairs(alignment, least=0.0):
    return [bead for bead in alignment if bead.source and bead.target and bead.score >= least]


def story(examples):
    return lines_of(examples / "story.en.txt"), lines_of(examples / "story.es.txt")


def test_closing_paragraphs_that_differ_are_not_trusted():
    alignment = paralign.align(*documents("back-matter"))
    assert [(bead.source[0], bead.target[0]) for bead in pairs(alignment, 0.5)] == [(k, k) for k in range(12)]
    assert len(pairs(alignment, 0.9)) == 12
    (note,) = alignment.notes
    assert note.startswith('no translation was found for source sentences 13 to 18 ("This file may be copied')


@pytest.mark.parametrize("is_known", [True, False], ids=["Project Gutenberg's", "any other"])
def test_two_stories_that_share_a_licence_get_the_warning(is_known):
    texts = documents("wrong-book")
    if not is_known:
        texts = [[*list(text)[text.asides[0].stop : text.asides[1].start], *LICENCE] for text in texts]
    with pytest.warns(UserWarning, match="do not seem to be translations"):
        alignment = paralign.align(*texts)
    assert not pairs(alignment, 0.5)
    assert "are paired with nothing" in alignment.notes[0]


def test_entries_in_another_order_are_not_trusted_for_the_lines_that_they_share():
    assert not pairs(paralign.align(*documents("entries", input="lines")), 0.5)


def test_one_pair_is_judged_by_the_model(examples):
    aligner, source = paralign.Aligner().fit([story(examples)]), ["The clock in the tower stopped at night."]
    assert aligner.align(source, ["Mi hermana compra pescado en el mercado."])[0].score < 0.5
    assert aligner.align(source, ["El reloj de la torre se paró de noche."])[0].score > 0.9


def test_a_line_with_no_evidence_either_way_is_not_sure():
    (bead,) = paralign.align(["Kala wemo tisu"], ["Bor nifad gelu"])
    assert 0.1 < bead.score < 0.7


def test_text_that_both_sides_share_is_paired_with_nothing(examples):
    source, target = story(examples)
    alignment = paralign.align([*source, *LICENCE], [*target, *LICENCE])
    assert [(bead.source, bead.target) for bead in pairs(alignment)] == [
        (bead.source, bead.target) for bead in pairs(paralign.align(source, target))
    ]
    assert alignment.notes[0].startswith("30 source and 30 target sentences are the same in both texts")


def test_two_editions_in_one_language_are_still_paired(examples):
    first = story(examples)[0]
    second = [line.replace(" the ", " that ") if k % 3 == 0 else line for k, line in enumerate(first)]
    assert len(pairs(paralign.align(first, second), 0.9)) == len(first)


def test_stretches_with_recurring_names_cannot_vouch_for_themselves():
    source, target, beads = ciphered(400)
    rng, (i, j) = random.Random(0), (span.start for span in beads[200])
    others = ciphered(500)
    named = [
        [f"{rng.choice(names)} {line}" for line in lines]
        for lines, names in ((others[0][420:450], ("zzyzx", "qwghlm")), (others[1][-30:], ("ხხხხ", "ჯჯჯჯ")))
    ]
    alignment = paralign.align(source[:i] + named[0] + source[i:], target[:j] + named[1] + target[j:])
    assert not [bead for bead in pairs(alignment, 0.9) if i < bead.source[0] < i + 29]
    assert len(pairs(alignment, 0.9)) > 370
    assert "no translation was found for" in alignment.notes[0]


@pytest.mark.parametrize("seed", range(3))
def test_texts_that_overlap_in_part_find_their_path(seed):
    source, target, beads = ciphered(120, seed)
    i, j = beads[80][0].start, beads[40][1].start
    wanted = {(s, range(t.start - j, t.stop - j)) for s, t in beads[40:80]}
    found = {(bead.source, bead.target) for bead in pairs(paralign.align(source[:i], target[j:]))}
    assert len(found & wanted) >= 36
    assert len(found - wanted) <= 3


def test_an_anchor_that_parts_a_sure_pair_is_obeyed_with_a_note(examples):
    right, wrong = (paralign.align(*story(examples), anchors=[anchor]) for anchor in ((5, 4), (5, 15)))
    assert right.notes == ()
    assert any(5 in bead.source and 15 in bead.target for bead in wrong)
    assert "source sentence 6 with target sentence 16, where the texts say 6 with 5" in wrong.notes[-1]


@pytest.mark.parametrize("reorder", [False, True])
def test_kept_beads_come_back_as_they_were(examples, reorder):
    source, target = story(examples)
    kept = [(range(3, 12), range(3, 4)), (range(14, 15), range(0)), (range(20, 22), range(19, 22))]
    (alignment,) = Engine(reorder=reorder).run([Pair(source, target, kept=kept)]).alignments
    scores = {(tuple(bead.source), tuple(bead.target)): bead.score for bead in alignment}
    assert [scores[tuple(s), tuple(t)] for s, t in kept] == [1, 1, 1]
    assert sorted(i for s, _ in scores for i in s) == list(range(len(source)))
    assert sorted(j for _, t in scores for j in t) == list(range(len(target)))


class Text(list):
    """Sentences with some of what a `Document` knows."""

    def __init__(self, sentences, **known):
        super().__init__(sentences)
        vars(self).update(known)


@pytest.mark.parametrize(("rate", "shift"), [(1, 0), (1, 95.5), (25 / 23.976, -3)])
def test_times_align_subtitles_whose_words_and_lengths_say_nothing(rate, shift):
    rng, now, times = random.Random(1), 10.0, []
    for _ in range(120):
        times.append((now, now + rng.uniform(0.8, 3)))
        now = times[-1][1] + rng.uniform(0.1, 4)
    shown = [k for k in range(120) if rng.random() > 0.15]
    source, target = (
        ["".join(rng.choices(letters, k=12)) for _ in range(120)] for letters in ("abcdefg", "აბგდე")
    )
    later = [(rate * times[k][0] + shift, rate * times[k][1] + shift) for k in shown]
    alignment = paralign.align(Text(source, times=times), Text(target[: len(shown)], times=later))
    right = [bead for bead in pairs(alignment) if shown[bead.target[0]] in bead.source]
    assert len(right) >= 0.97 * len(shown)


def test_headings_go_together():
    source = Text([f"{letter * 9}." for letter in "abcdefg"], headings=[(4, 1)])
    target = Text([f"{letter * 9}." for letter in "აბგდევ"])
    for heading in (3, 4):
        target.headings = [(heading, 1)]
        assert (4, heading) in [
            (bead.source[0], bead.target[0]) for bead in pairs(paralign.align(source, target))
        ]


def test_sentences_that_have_lost_their_spaces_stay_paired():
    source, target, beads = ciphered(400)
    for j in range(beads[200][1].start, beads[212][1].start):
        target[j] = target[j].replace(" ", "")
    alignment = paralign.align(source, target)
    found = {(bead.source, bead.target) for bead in alignment}
    assert len(found.intersection(beads[200:212])) >= 8
