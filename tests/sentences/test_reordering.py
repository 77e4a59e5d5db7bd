"""With `reorder`, what has moved is paired too."""

import random

import pytest
from bitexts import ciphered
from hypothesis import given
from hypothesis import strategies as st

import paralign

pytestmark = pytest.mark.filterwarnings("ignore:the texts do not seem")

lines = st.sampled_from(["", " ", "Yes.", "1984", "It rained,", "all day", "and night.", "Fig. 3", "中文。"])


def rearranged(n_beads, order):
    """A text in cipher whose target has its beads in this order, and the links that are right."""
    source, target, beads = ciphered(n_beads)
    moved, wanted = [], set()
    for k in order:
        wanted.add((tuple(beads[k][0]), tuple(range(len(moved), len(moved) + len(beads[k][1])))))
        moved += [target[j] for j in beads[k][1]]
    return source, moved, wanted


def found(links):
    return {(tuple(link.source), tuple(link.target)) for link in links}


def assert_whole(links, source, target):
    assert sorted(i for link in links for i in link.source) == list(range(len(source)))
    assert sorted(j for link in links for j in link.target) == list(range(len(target)))
    assert all((link.source or link.target) and 0 <= link.score <= 1 for link in links)
    firsts = [link.source[0] for link in links if link.source]
    assert firsts == sorted(firsts)


@given(
    st.lists(st.tuples(st.lists(lines, max_size=16), st.lists(lines, max_size=16)), max_size=3),
    st.integers(1, 6),
)
def test_every_sentence_is_in_exactly_one_link(pairs, max_bead):
    for links, pair in zip(
        paralign.Aligner(reorder=True, max_bead=max_bead).align_many(pairs), pairs, strict=True
    ):
        assert_whole(links, *pair)


@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_lost_however_the_texts_are_damaged(seed):
    rng, pairs = random.Random(seed), []
    for _ in range(2):
        order = list(range(150))
        for _ in range(8):
            start, place = rng.randrange(140), rng.randrange(140)
            run = [order.pop(start) for _ in range(rng.choice((1, 1, 2, 10)))]
            order[place:place] = run
        texts = rearranged(150, order)[:2]
        for text in texts:
            for k in rng.sample(range(100), 12):
                words = text[k].split()
                text[k : k + 1] = rng.choice(
                    [[], ["", text[k]], [" ".join(words[:2]), "Photo", " ".join(words[2:])]]
                )
        pairs.append(texts)
    for links, pair in zip(paralign.Aligner(reorder=True).align_many(pairs), pairs, strict=True):
        assert_whole(links, *pair)


def test_stories_in_another_order_are_paired_and_get_a_note_otherwise():
    source, target, wanted = rearranged(
        400, [k for part in (2, 0, 3, 1) for k in range(100 * part, 100 * part + 100)]
    )
    links = paralign.align(source, target, reorder=True)
    assert (links.calibrated, links.crosses, links.notes) == (True, True, ())
    assert len(found(links) & wanted) >= 392
    assert links == paralign.align(source, target, reorder=True, threads=1)
    ordered = paralign.align(source, target)
    assert isinstance(ordered, paralign.Alignment)
    assert "--reorder" in ordered.notes[-1]


def test_a_list_that_each_language_sorts_is_paired():
    source, target, wanted = rearranged(
        200, [*range(90), *random.Random(0).sample(range(90, 120), 30), *range(120, 200)]
    )
    assert len(found(paralign.align(source, target, reorder=True)) & wanted) >= 194


def test_notes_at_the_foot_meet_notes_at_the_end():
    notes = range(15, 300, 20)
    source, target, wanted = rearranged(300, [*(k for k in range(300) if k not in notes), *notes])
    assert len(found(paralign.align(source, target, reorder=True)) & wanted) >= 294


def test_a_text_in_order_comes_out_as_it_does_without_reordering():
    source, target, _ = ciphered(300)
    links = paralign.align(source, target, reorder=True)
    assert not links.crosses
    assert found(links) == found(paralign.align(source, target))


def test_a_few_lines_are_paired_by_their_keys():
    source = [
        "menu.open=Open the file",
        "menu.close=Close the window",
        "menu.quit=Leave the program",
        "err.disk=The disk is full",
    ]
    target = [
        "err.disk=El disco está lleno",
        "menu.close=Cerrar la ventana",
        "menu.open=Abrir el archivo",
        "menu.quit=Salir del programa",
    ]
    assert [link.target for link in paralign.align(source, target, reorder=True)] == [(2,), (1,), (3,), (0,)]
    assert "--reorder" in paralign.align(source, target).notes[-1]


def test_a_side_skips_the_caption_that_interrupts_it():
    target, source, beads = ciphered(150)
    k = next(
        k
        for k in range(70, 150)
        if len(beads[k][0]) == len(beads[k][1]) == 1 and len(target[beads[k][0][0]]) > 80
    )
    (j,), (i,) = beads[k]
    words = target[j].split()
    target[j : j + 1] = [" ".join(words[:6]), "View from the north ridge", " ".join(words[6:])]
    assert {((i,), (j, j + 2)), ((), (j + 1,))} <= found(paralign.align(source, target, reorder=True))


def test_anchors_hold():
    source, target, _ = rearranged(120, [*range(60, 120), *range(60)])
    links = paralign.align(source, target, reorder=True, anchors=[(10, 12)])
    assert any(10 in link.source and 12 in link.target for link in links)
    assert_whole(links, source, target)


def test_a_published_method_cannot_reorder():
    with pytest.raises(paralign.InputError, match="only the default method"):
        paralign.Aligner(method="length", reorder=True)
