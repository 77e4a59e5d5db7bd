"""Finds the headings of a text that does not mark them, by their words and by the space above them."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

# The words for a part of a book and for a chapter, in the languages with the most books.
_PART_WORDS = (
    "part book volume act partie livre tome acte teil buch band akt aufzug parte libro livro acto atto "
    "ato deel boek del osa rész könyv część księga část díl часть книга том действие частина μέρος"
)
_CHAPTER_WORDS = (
    "chapter canto scene chapitre chant scène kapitel capitel gesang szene auftritt capítulo capitulo "
    "capitolo escena scena cena hoofdstuk kapittel luku fejezet rozdział kapitola capitolul poglavlje "
    "bölüm bab chương глава песнь сцена явление розділ κεφάλαιο פרק الفصل فصل अध्याय"
)
_PARTS, _CHAPTERS = frozenset(_PART_WORDS.split()), frozenset(_CHAPTER_WORDS.split())
_NUMERALS = "0123456789０１２３４５６７８９〇零一二三四五六七八九十百千"
_PART_SIGNS, _CHAPTER_SIGNS = "部卷巻篇編编幕부", "章回話话場场장"
_MAX_WORDS = 4  # Without a number, a line like "Canto the First" has at most this many words.
_MAX_SPACED = 0.15  # Wide gaps mark headings where at most this share of the short paragraphs have one.
_PART, _CHAPTER, _NUMBER, _SPACED = range(4)


def find_headings(text: str, titles: array[int]) -> list[tuple[int, int]]:
    """Each heading's start and level. `titles` is as `kernel.paragraphs` gives it."""
    found, spaced = [], []
    n_apart = sum(map(bool, titles[2::3]))
    for start, stop, n_blanks in zip(titles[::3], titles[1::3], titles[2::3], strict=True):
        title = text[start:stop].strip("_*=# ")
        # A table of contents has the same lines, without blank ones between them.
        if (
            not title[:1].isalnum()
            or title[0].islower()
            or title[-1] in ",;"
            or (not n_blanks and n_apart > 1)
        ):
            continue
        rank = rank_of(title)
        if rank is not None:
            found.append((start, rank))
        elif n_blanks > 1 and (title.isupper() or title[-1].isalnum()):
            spaced.append((start, _SPACED))
    if len(found) < 2 and 1 < len(spaced) <= max(2, _MAX_SPACED * len(text) / 500):
        found = spaced
    levels = {rank: level for level, rank in enumerate(sorted({rank for _, rank in found}), 1)}
    return [(start, levels[rank]) for start, rank in found]


def rank_of(title: str) -> int | None:
    """A number that is lower for a greater division, if the words of `title` make it a heading."""
    words = [word.strip(".:—–-") for word in title.split(None, _MAX_WORDS)]
    first = words[0]
    if len(words) == 1 and _is_number(first):
        return _NUMBER
    if title[0] in "第제" and (sign := title[1:].lstrip(_NUMERALS + " ")[:1]) and title[1] != sign:
        return _PART if sign in _PART_SIGNS else _CHAPTER if sign in _CHAPTER_SIGNS else None
    if first[:1].isdigit() and "." in title[: len(first) + 1] and title[-1] not in ".:!?。0123456789":
        sections = first.split(".")
        if all(section.isdigit() and len(section) < 3 for section in sections):
            return _NUMBER + len(sections) - 1
    for k, word in enumerate(words[:_MAX_WORDS]):
        if (lowered := word.lower()) in _CHAPTERS or lowered in _PARTS:
            is_numbered = k + 1 < len(words) and _is_number(words[k + 1])
            is_short = 1 < len(words) <= _MAX_WORDS and title[-1] not in "!?" and k in (0, len(words) - 1)
            is_named = is_short and (
                title.isupper() or (word.istitle() and len(words) < _MAX_WORDS) or title[-1] != "."
            )
            if is_named or (is_numbered and (k == 0 or len(words) <= _MAX_WORDS)):
                return _CHAPTER if lowered in _CHAPTERS else _PART
    return None


def _is_number(word: str) -> bool:
    return 0 < len(word) < 8 and (not word.strip("IVXLC") or (len(word) < 4 and not word.strip(_NUMERALS)))
