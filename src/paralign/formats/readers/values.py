"""What every parser of alignments shares: its complaint, its limit, and how it reads a score."""

from __future__ import annotations

import math

from paralign.formats.table import NO_SCORE

# A ladder of two lines can stand for any number of sentences, so this bounds the memory that it takes.
MOST_SENTENCES = 10_000_000
TOO_LARGE = f"a sentence number is over the limit of {MOST_SENTENCES:,}"


class Unfit(ValueError):
    """A line cannot be used. The message, if there is one, says why."""


def score_of(text: str | None) -> float:
    if text is None or not text.strip():
        return NO_SCORE
    try:
        score = float(text.strip().strip('"').replace(",", "."))  # A spreadsheet may write a decimal comma.
    except ValueError:
        raise Unfit(f"the score {excerpt(text)} is not a number") from None
    return score if math.isfinite(score) else NO_SCORE


def excerpt(line: str) -> str:
    return repr(line if len(line) <= 40 else line[:40] + "...")
