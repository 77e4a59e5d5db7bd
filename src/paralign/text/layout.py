"""How a plain text is laid out: one sentence a line, one paragraph a line, or wrapped at a margin."""

from __future__ import annotations

from paralign._core import text as kernel
from paralign.text import kinds


class Thresholds:
    """Set wide of all the gold and news texts and their rewrapped forms; `bench/splitter.py` checks them."""

    __slots__ = ()

    n_windows = 5  # runs of lines that stand for a long text
    window_lines = 40
    line_characters = 1500  # of a line that are looked at
    min_margin = 28  # columns
    full = 0.3  # share of a wrapped text's lines that reach the margin and have no final mark
    full_unmarked = 0.5  # the same for a script without final marks
    endings = 0.15  # sentence ends inside lines, for each such full line
    continued = 0.5  # or else the share of them that go on in lower case
    finished = 0.05  # together with this share of lines that have a final mark
    divided = 0.2  # share of the lines of a text of paragraphs that hold more than one sentence
    extra = 0.45  # and its sentence ends inside lines, for each line
    unmarked_columns = 300  # mean length of its lines in a script without final marks


_THRESHOLDS = Thresholds()


class Survey:
    """Counts over a sample of the lines that are not blank.

    `margin` is the column that nearly all stay within, or 0. `n_full` reach it with no final mark, and
    `n_continued` of those go on in lower case. `n_finished` have a final mark. `n_endings` sentences
    plainly end inside a line, in `n_divided` lines. `unmarked`: the script has no final marks.
    """

    __slots__ = (
        "margin",
        "n_columns",
        "n_continued",
        "n_divided",
        "n_endings",
        "n_finished",
        "n_full",
        "n_lines",
        "unmarked",
    )

    def __init__(self, lines: list[str]) -> None:
        sample = _sample(lines)
        (
            self.n_lines,
            self.n_columns,
            self.margin,
            self.n_full,
            self.n_continued,
            self.n_finished,
            self.n_endings,
            self.n_divided,
        ) = kernel.survey(kinds.code_points(sample), kinds.KINDS)
        self.unmarked = any(
            vowel in sample and 50 * sample.count(vowel) > len(sample) for vowel in kinds.UNMARKED
        )

    def wrapped_at(self) -> int:
        """The column at which the text is wrapped, or 0 if it is not."""
        if self.margin < _THRESHOLDS.min_margin or self.n_full < max(2, _THRESHOLDS.full * self.n_lines):
            return 0
        if self.unmarked:
            wrapped = self.n_full >= max(8, _THRESHOLDS.full_unmarked * self.n_lines)
        else:
            wrapped = self.n_endings >= _THRESHOLDS.endings * self.n_full or (
                self.n_continued >= _THRESHOLDS.continued * self.n_full
                and self.n_finished >= _THRESHOLDS.finished * self.n_lines
            )
        return self.margin if wrapped else 0

    def holds_paragraphs(self) -> bool:
        """Whether many lines hold several sentences."""
        if self.unmarked:
            return self.n_columns > _THRESHOLDS.unmarked_columns * self.n_lines
        return self.n_divided >= _THRESHOLDS.divided * self.n_lines and self.n_endings >= max(
            2, _THRESHOLDS.extra * self.n_lines
        )


def _sample(lines: list[str]) -> str:
    n_windows, size, longest = _THRESHOLDS.n_windows, _THRESHOLDS.window_lines, _THRESHOLDS.line_characters
    if len(lines) > n_windows * size:
        starts = [(2 * k + 1) * len(lines) // (2 * n_windows) - size // 2 for k in range(n_windows)]
        lines = [line for start in starts for line in lines[start : start + size]]
    if max(map(len, lines), default=0) > longest:
        lines = [line[:longest] for line in lines]
    return "\n".join(lines)
