"""Running text to sentences."""

from __future__ import annotations

from paralign._core import text as kernel
from paralign._core.common import Vocabulary
from paralign.text import kinds
from paralign.text.document import Document
from paralign.text.layout import Survey

# Abbreviations that stand before names, folded. A short text is too little to learn them from.
_TITLES = (
    "mr mrs ms dr prof st mt rev gen col capt lt sgt sen rep gov hon messrs vs cf fig "
    "mme mlle mm sr sra srta dra av sig dott hr fr nr bzw ca vgl dhr mevr ул им св проф"
)


def split_text(text: str, *, margin: int | None = None) -> Document:
    """The sentences and paragraphs of `text`, in any language. Only white space lies between sentences.

    `margin` is the column at which the text is wrapped, or 0 if it is not. By default it is found out.
    """
    if margin is None:
        margin = Survey(text.splitlines()).wrapped_at()
    points = kinds.code_points(text)
    paragraphs = kernel.paragraphs(points, kinds.KINDS, margin)
    bounds, firsts = kernel.split(
        points, kinds.KINDS, kinds.folding(points), paragraphs, Vocabulary(_TITLES.split())
    )
    del points
    if any(vowel in text for vowel in kinds.UNMARKED):
        from paralign.text.unmarked import split_at_spaces

        bounds, firsts = split_at_spaces(text, bounds, firsts)
    sentences = [_unwrapped(text[start:stop]) for start, stop in zip(bounds[::2], bounds[1::2], strict=True)]
    return Document(text, sentences, bounds, firsts.tolist())


def _unwrapped(sentence: str) -> str:
    """Joins lines with a space, but with none after a word's hyphen or in Chinese and Japanese."""
    lines = sentence.splitlines()
    if len(lines) == 1:
        return sentence
    parts: list[str] = []
    for line in filter(None, map(str.strip, lines)):
        if parts:
            last = parts[-1]
            hyphenated = last[-1] in "-\u00ad" and last[-2:-1].strip() and line[0].isalnum()
            if not (hyphenated or _is_wide(last[-1]) or _is_wide(line[0])):
                parts.append(" ")
        parts.append(line)
    return "".join(parts)


def _is_wide(character: str) -> bool:
    return "\u3000" <= character <= "\u30ff" or "\u3400" <= character <= "\u9fff" or "！" <= character <= "ﾟ"
