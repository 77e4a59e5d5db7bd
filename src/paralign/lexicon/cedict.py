"""CC-CEDICT: ``traditional simplified [pin1 yin1] /gloss/gloss/``. Chinese is the source."""

from __future__ import annotations

import re

from paralign.lexicon.glosses import without_remarks

_MAX_WORDS = 3  # of a translation; longer glosses explain and do not translate

_ENTRY = re.compile(r"^(\S++) (\S++) \[\[?([^\[\]\n]*+)\]\]? (/[^\r\n]*+)", re.M)
# After a comma a gloss explains, as in "Caracas, capital of Venezuela".
_EXPLANATION = re.compile(r",[^/\n]*+")
_PREAMBLE = re.compile(r"/ *+(?:(?:lit\.|fig\.|surname|to be|to|the|an?) ++(?=[^/]))++")
_PLACEHOLDER = re.compile(r" (?:sb's|sb|sth|one's|oneself|etc|\.\.\.)(?=[ /])")
# A gloss with Chinese or pinyin in it refers to another entry or names a classifier.
_GLOSS = re.compile(
    rf"/ *+((?:[^\s/:|\u2e80-\U0010ffff]++ ++){{0,{_MAX_WORDS - 1}}}[^\s/:|\u2e80-\U0010ffff]++) *+(?=/)"
)
_REFERENCE = re.compile(r"/(?:Taiwan|also|old|coll\.|colloquial) pr\.")
_TONELESS = str.maketrans("", "", "12345:")


def read_cedict(text: str) -> tuple[list[str], list[str]]:
    """The sources and targets, with each entry in both its scripts.

    A name or a single character also translates as its pinyin, since translators transliterate names.
    """
    entries = _ENTRY.findall(text if "\n" in text else text.replace("\r", "\n"))
    if not entries:
        return [], []
    # Cleaning all glosses as one text keeps the work inside the regular expression engine.
    glosses = without_remarks("\n".join([entry[3] for entry in entries])).replace(";", "/")
    glosses = _REFERENCE.sub("/:", _EXPLANATION.sub("", glosses))
    glosses = _PLACEHOLDER.sub("", _PREAMBLE.sub("/", glosses))
    sources: list[str] = []
    targets: list[str] = []
    for (traditional, simplified, pinyin, _), line in zip(entries, glosses.split("\n"), strict=True):
        translations = _GLOSS.findall(line)
        if (len(simplified) == 1 or pinyin[:1].isupper()) and not simplified.isascii():
            spelled = _spelled(pinyin)
            if spelled and spelled not in translations:
                translations.append(spelled)
        for source in (simplified,) if simplified == traditional else (simplified, traditional):
            sources += [source] * len(translations)
            targets += translations
    return sources, targets


def _spelled(pinyin: str) -> str:
    """As a name is written: "Mao2 Ze2 dong1" gives "Mao Zedong"."""
    syllables = filter(str.isalpha, pinyin.translate(_TONELESS).split())
    return "".join([f" {part}" if part[0].isupper() else part for part in syllables if part != "xx"]).strip()
