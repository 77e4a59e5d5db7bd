"""CC-CEDICT: ``traditional simplified [pin1 yin1] /gloss/gloss/``. Chinese is the source."""

from __future__ import annotations

import re
from itertools import chain, compress, repeat

from paralign.lexicon.glosses import without_remarks

_MAX_WORDS = 3  # A gloss of more words explains, and does not translate.

_ENTRY = re.compile(r"\n([^ \r\n#]++) ([^ \r\n]++) \[\[?([^\[\]\n]*+)\]\]? (/[^\r\n]*+)")
# After a comma a gloss explains, as in "Caracas, capital of Venezuela".
_EXPLANATION = re.compile(r",[^/\n]*+")
# A gloss with Chinese in it refers to another entry or names a classifier, and "pr." gives a pronunciation.
_WORD = r"[!-.0-9;-{\u00a1-\u024f\u2010-\u2019]++"
_GLOSS = re.compile(
    r"/ *+(?:(?:lit\.|fig\.|surname|to be|to|the|an?) ++(?=[^/]))*+"
    rf"({_WORD}(?: ++{_WORD}){{0,{_MAX_WORDS - 1}}}+)(?<! pr\.) *+(?=/)"
)
_PLACEHOLDER = re.compile(r" (?:sb's|sb|sth|one's|oneself|etc|\.\.\.)(?=[ /])")
_NOT_SPELLED = re.compile(r"xx5|[^A-Za-z\n]")
_CAPITAL = re.compile(r"(?<=[A-Za-z])(?=[A-Z])")


def read_cedict(text: str) -> tuple[list[str], list[str]]:
    """The sources and targets, with each entry in both its scripts.

    A name or a single character also translates as its pinyin, since translators transliterate names.
    A text in another format gives nothing.
    """
    text = "\n" + (text if "\n" in text else text.replace("\r", "\n"))
    fields = _ENTRY.split(text)
    traditional, simplified, pinyin, glosses = (fields[k::5] for k in range(1, 5))
    if not glosses or 4 * len(glosses) < text.count("\n") - text.count("\n#"):
        return [], []
    # There are over a hundred thousand entries, so each step treats them all in one call.
    cleaned = _EXPLANATION.sub("", without_remarks("\n".join(glosses)).replace(";", "/"))
    translations = list(map(_GLOSS.findall, _PLACEHOLDER.sub("", cleaned).split("\n")))
    named = [k for k, word in enumerate(simplified) if len(word) == 1 or pinyin[k][:1].isupper()]
    for k, spelled in zip(named, _spelled([pinyin[k] for k in named]), strict=False):
        if spelled and spelled not in translations[k] and not simplified[k].isascii():
            translations[k].append(spelled)
    differs = list(map(str.__ne__, simplified, traditional))
    words = [*simplified, *compress(traditional, differs)]
    translations += list(compress(translations, differs))
    sources = chain.from_iterable(map(repeat, words, map(len, translations)))
    return list(sources), list(chain.from_iterable(translations))


def _spelled(readings: list[str]) -> list[str]:
    """As names are written: "Mao2 Ze2 dong1" gives "Mao Zedong"."""
    return _CAPITAL.sub(" ", _NOT_SPELLED.sub("", "\n".join(readings))).split("\n")
