"""How a plain text is laid out: a sentence or a paragraph to each line, in verse, or wrapped."""

from __future__ import annotations

from paralign._core import text as kernel
from paralign.text import kinds


class Thresholds:
    """Set wide of all the gold and news texts and their rewrapped forms; `bench/splitter.py` checks them."""

    __slots__ = ()

    n_windows = 10  # This many runs of lines stand for a long text.
    window_lines = 24
    line_characters = 1500  # Only this much of a line is looked at.
    min_margin = 28  # No text is wrapped at fewer columns.

    # In a wrapped text, this share of the lines reach the margin and have no final mark.
    full = 0.3
    full_unmarked = 0.5  # The share is higher in a script without final marks.
    endings = 0.15  # For each such full line, this many sentences end inside a line.
    continued = 0.5  # Or else this share of them go on in lower case,
    finished = 0.05  # while this share of all lines have a final mark.

    # Among tables, lists or verse, wrapped prose shows in the lines that break off in the middle of a phrase.
    running = 0.04  # They are at least this share of all lines,
    n_running = 4  # and at least this many,
    running_full = 0.8  # and this share of them reach a margin of their own.

    # In a text of paragraphs, this share of the lines hold more than one sentence.
    divided = 0.2
    extra = 0.45  # For each line, this many sentences end inside one.
    unmarked_columns = 300  # In a script without final marks, its lines are this long on average.

    # Verse stays within this many columns.
    verse_columns = 80
    paused = 0.12  # This share of its lines end with a comma or the like,
    verse_finished = 0.6  # and at most this share with a final mark.
    stanza_lines = 60  # A stanza has at most this many lines on average.

    # Lines are plainly sentences if this share have a final mark,
    plainly_finished = 0.7
    plainly_divided = 0.1  # and at most this share hold several.


_THRESHOLDS = Thresholds()
_UNMARKED_VOWELS = 0.02  # Thai and Lao have more than this share of their commonest vowel.


class Layout:
    """What a sample of the lines shows.

    `margin` is the column at which the text's prose is wrapped, or 0. `is_running` says that the lines are
    not sentences, and `is_doubtful` that they may not be. `described` has the layout in the words of a note.
    """

    __slots__ = ("described", "is_doubtful", "is_running", "margin")

    def __init__(self, lines: list[str]) -> None:
        sample = _sample(lines)
        survey = kernel.Survey(kinds.running(sample))
        vowels = [vowel for vowel in kinds.UNMARKED if vowel in sample]
        unmarked = any(sample.count(vowel) > _UNMARKED_VOWELS * len(sample) for vowel in vowels)
        self.margin = _margin(survey, unmarked)
        is_verse = not unmarked and _is_verse(survey)
        self.is_running = bool(self.margin) or is_verse or _holds_paragraphs(survey, unmarked)
        self.is_doubtful = not unmarked and (
            survey.n_finished < _THRESHOLDS.plainly_finished * survey.n_lines
            or survey.n_divided > _THRESHOLDS.plainly_divided * survey.n_lines
        )
        wrapped = f"wrapped at about {self.margin} columns"
        self.described = "verse" if is_verse else wrapped if self.margin else "one paragraph a line"


def _margin(survey: kernel.Survey, unmarked: bool) -> int:
    limits, n_lines, n_full = _THRESHOLDS, survey.n_lines, survey.n_full
    if survey.margin >= limits.min_margin and n_full >= max(2, limits.full * n_lines):
        if unmarked:
            return survey.margin if n_full >= max(8, limits.full_unmarked * n_lines) else 0
        if survey.n_endings >= limits.endings * n_full or (
            survey.n_continued >= limits.continued * n_full and survey.n_finished >= limits.finished * n_lines
        ):
            return survey.margin
    is_partly_wrapped = (
        survey.running_margin >= limits.min_margin
        and survey.n_running_full >= max(limits.n_running, limits.running * n_lines)
        and survey.n_running_full >= limits.running_full * survey.n_running
        and survey.n_finished >= limits.finished * n_lines
    )
    return survey.running_margin if is_partly_wrapped and not unmarked else 0


def _is_verse(survey: kernel.Survey) -> bool:
    limits, n_lines = _THRESHOLDS, survey.n_lines
    return (
        0 < survey.margin <= limits.verse_columns
        and n_lines <= limits.stanza_lines * survey.n_apart <= limits.stanza_lines * n_lines / 2
        and survey.n_paused >= max(2, limits.paused * n_lines)
        and limits.finished * n_lines <= survey.n_finished <= limits.verse_finished * n_lines
        and survey.n_endings < limits.extra * n_lines / 2
    )


def _holds_paragraphs(survey: kernel.Survey, unmarked: bool) -> bool:
    if unmarked:
        return survey.n_columns > _THRESHOLDS.unmarked_columns * survey.n_lines
    return survey.n_divided >= _THRESHOLDS.divided * survey.n_lines and survey.n_endings >= max(
        2, _THRESHOLDS.extra * survey.n_lines
    )


def _sample(lines: list[str]) -> str:
    n_windows, size, longest = _THRESHOLDS.n_windows, _THRESHOLDS.window_lines, _THRESHOLDS.line_characters
    if len(lines) > n_windows * size:
        starts = [(2 * k + 1) * len(lines) // (2 * n_windows) - size // 2 for k in range(n_windows)]
        lines = [line for start in starts for line in lines[start : start + size]]
    if max(map(len, lines), default=0) > longest:
        lines = [line[:longest] for line in lines]
    return "\n".join(lines)
