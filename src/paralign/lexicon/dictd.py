"""FreeDict's dictd files: NAME.index, which locates the articles in NAME.dict or NAME.dict.dz.

An article has its headword on the first line. Translations are on the next line, and on each line that is
numbered as a sense. Other lines are definitions, examples and references.
"""

from __future__ import annotations

import os
import re

from paralign.errors import InputError
from paralign.lexicon.glosses import alternatives
from paralign.text.decoding import read_text, split_lines
from paralign.text.streams import read_bytes

_MAX_WORDS = 4  # A headword or a translation has at most this many.
_MAX_ARTICLE = 1 << 16  # Only this many bytes of an article are read.

_DIGITS = {
    digit: k for k, digit in enumerate("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/")
}
_INDEX_LINE = re.compile(r"([^\t]*+)\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,8})(?:\t.*)?")
_PRONUNCIATION = re.compile(r" /[^/]*+/++")
_SENSE = re.compile(r" ?(?:[0-9]{1,2}|[IVX]{1,4})\.(?: ++|$)(?:<[^<>]*+> ++)?(?:[0-9a-z]{1,2}\. )?")
_TRAILING_SENSE = re.compile(r" [0-9]{1,2}\.$")
_ASIDE = re.compile(r'\s*+(?:"|(?:see|See also|Note|Synonyms?|Antonyms?):)')


def read_dictd(path: str, encoding: str | None, notes: list[str]) -> tuple[list[str], list[str]]:
    """The sources and targets. `path` is either of the two files."""
    stem = path.removesuffix(".dz").removesuffix(".dict").removesuffix(".index")
    index = stem + ".index"
    body = next(filter(os.path.exists, (stem + ".dict.dz", stem + ".dict")), None)
    if body is None or not os.path.exists(index):
        missing = index if body else stem + ".dict.dz"
        raise InputError(f"{path}: a dictd dictionary is two files, and {missing} is missing")
    text, found = read_text(index, encoding, option="--dict-encoding")
    notes += found
    content = read_bytes(body)
    sources: list[str] = []
    targets: list[str] = []
    n_read = 0
    for start, size in _articles(text, index).items():
        # Articles do not overlap, so together they are no longer than the file.
        n_read += size
        if max(start + size, n_read) > len(content):
            raise InputError(f"{index}: it does not match {body}")
        try:
            article = content[start : start + min(size, _MAX_ARTICLE)].decode("utf-8")
        except UnicodeDecodeError:
            if size <= _MAX_ARTICLE:
                raise InputError(f"{body}: it is not UTF-8, or does not match {index}") from None
            continue
        headword, *lines = article.strip().split("\n")
        translations = _translations(lines)
        for source in _short(_PRONUNCIATION.sub("", headword)):
            sources += [source] * len(translations)
            targets += translations
    return sources, targets


def _articles(text: str, name: str) -> dict[int, int]:
    """The size in bytes of each article, by its start. Those about the dictionary itself are left out."""
    articles = {}
    for number, line in enumerate(split_lines(text, name), 1):
        if match := _INDEX_LINE.fullmatch(line):
            if not match[1].startswith(("00database", "00-database")):
                articles[_number(match[2])] = _number(match[3])
        elif line.strip():
            raise InputError(f"{name}: line {number} is not a line of a dictd index")
    return articles


def _number(digits: str) -> int:
    value = 0
    for digit in digits:
        value = 64 * value + _DIGITS[digit]
    return value


def _short(gloss: str) -> list[str]:
    return [phrase for phrase in alternatives(gloss) if phrase.count(" ") < _MAX_WORDS]


def _translations(lines: list[str]) -> list[str]:
    found: list[str] = []
    expected = True
    for line in lines:
        if sense := _SENSE.match(line):
            # An indented bare number stands before one more definition of the same translations.
            expected = line[0] != " " or sense.end() < len(line)
            line = line[sense.end() :]
        if _PRONUNCIATION.search(line):
            expected = False  # It is a compound's own entry.
        elif expected and not _ASIDE.match(line) and (phrases := alternatives(line)):
            found += _short(_TRAILING_SENSE.sub("", ";".join(phrases)))
            expected = False
    return list(dict.fromkeys(found))
