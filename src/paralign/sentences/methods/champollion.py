"""Champollion and Fast-Champollion, as Li, Sun and Xue describe them."""

from __future__ import annotations

from paralign._core.published import TermScorer, translated_shares
from paralign.sentences.alignment import rungs_of
from paralign.sentences.methods.lengths import brown, comparable_ends
from paralign.sentences.methods.search import best_path, shapes_within

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign._core.published import Rows
    from paralign.sentences.alignment import Alignment
    from paralign.sentences.methods.search import Cell
    from paralign.sentences.methods.texts import Task, Texts, Translated


class Champollion:
    """The constants of Champollion 1.2 and of the Fast-Champollion paper."""

    __slots__ = ()

    penalties = (((1, 1), 1.0), ((1, 2), 0.95), ((2, 2), 0.85), ((1, 3), 0.94), ((1, 4), 0.92))
    omission = -0.1
    short_length = 60  # Beads with no longer side have no length penalty.
    most_size_difference = 0.4  # Texts whose sizes differ by more of the shorter one are not split.
    least_translated = 0.5  # A bead is an anchor if this share of its words is translated,
    least_fingerprint_translated = 0.5  # and this share of its fingerprint.


def align(texts: Texts, translated: Translated, *, fast: bool) -> list[Alignment]:
    """For each pair the path with the highest total similarity, which if `fast` goes through its cuts."""
    translations, reverse = translated.translations, translated.translations.transposed()

    def search(k: int) -> Alignment:
        task, (source, target) = texts.task(k), texts.rows(k, translated.source, translated.target)
        cuts = anchor_cuts(task, source, target, translations, reverse) if fast else []
        shapes, penalties = shapes_within(Champollion.penalties, task.max_bead)
        ends = comparable_ends(task)
        # One scorer serves all fragments, so idtf is that of the whole document.
        scorer = TermScorer(source, target, translations, *ends, penalties, Champollion.short_length)
        omit_source, omit_target = ([Champollion.omission] * text.n_rows for text in (source, target))
        return best_path(scorer, shapes, omit_source, omit_target, task.anchors, cuts)

    return texts.each(search)


def anchor_cuts(task: Task, source: Rows, target: Rows, translations: Rows, reverse: Rows) -> list[Cell]:
    """The ends of the beads of a length alignment whose words and fingerprints are mostly translated."""
    n_shorter, n_longer = sorted((source.n_rows, target.n_rows))
    if n_longer - n_shorter > Champollion.most_size_difference * n_shorter:
        return []
    rough = brown(task)
    source_rungs, target_rungs, _ = rungs_of(rough)

    def shares(source: Rows, target: Rows) -> list[float]:
        forward = translated_shares(source, source_rungs, target, target_rungs, translations)
        return list(map(min, forward, translated_shares(target, target_rungs, source, source_rungs, reverse)))

    words, fingerprints = shares(source, target), shares(source.fingerprints(), target.fingerprints())
    return [
        (source_rungs[k + 1], target_rungs[k + 1])
        for k in range(len(rough))
        if words[k] >= Champollion.least_translated
        and fingerprints[k] >= Champollion.least_fingerprint_translated
    ]
