"""Dictionaries with one entry a line: hunalign's, Champollion's, tab-separated and CSV."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.text.tables import cells, join_broken_cells, table_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_HUNALIGN, _CHAMPOLLION = " @ ", "<>"
# Where a line has several of these, the earlier one separates its fields. A space serves for bare word pairs.
_SEPARATORS = (_HUNALIGN, _CHAMPOLLION, "\t", " ||| ", " :: ", " = ", " - ", ";", ",", "|", " ")
_N_SAMPLED = 200  # This many lines decide the format.
_MOST = 0.7  # A separator must be in this share of them.
_MAX_WORDS = 6  # If the typical entry has more words, the file is a text and not a dictionary.

_SOURCE_LABELS = ("source", "src", "term", "word", "headword", "lemma", "original")
_TARGET_LABELS = ("target", "tgt", "trg", "translation", "translations", "meaning", "gloss", "equivalent")
_LANGUAGES = (
    "ar cs da de el en es fi fr he hi hu it ja ko nl pl pt ro ru sv th tr uk vi zh "
    "ara ces deu eng fra ger hun ita jpn pol por rus spa zho arabic chinese czech dutch english french "
    "german greek hindi hungarian italian japanese korean polish portuguese russian spanish swedish thai "
    "turkish ukrainian deutsch englisch español inglés français anglais italiano português magyar polski "
    "русский английский 中文 英文 日本語 英語"
)
_OTHER_LABELS = ("id", "no", "pos", "part", "type", "gender", "note", "notes", "comment", "domain", "pinyin")


def read_word_list(text: str, name: str, notes: list[str]) -> tuple[list[str], list[str]]:
    """The sources and targets in the file `name`. What was skipped is said in `notes`."""
    text = text.replace("\u00a0", " ")
    if text.count(" @") > text.count(_HUNALIGN):
        import re

        text = re.sub(
            r" @\S ", _HUNALIGN, text
        )  # hunalign takes a part of speech after the sign, as in "@V".
    numbered = table_lines(text, name)
    if '"' in text and _HUNALIGN not in text and _CHAMPOLLION not in text:
        join_broken_cells(numbered)
    lines = [line for line in numbered if line.strip(" \t,;")]
    if not lines:
        return [], []
    sample = lines[:: len(lines) // _N_SAMPLED + 1]
    separator = _separator(sample, name)
    columns = 0, 1
    if separator in (_HUNALIGN, _CHAMPOLLION):
        rows = [line.split(separator, 1) for line in lines]
        columns = (1, 0) if separator == _HUNALIGN else columns
    else:
        rows = [_row(line, separator) for line in lines]
        columns, n_above = _columns(rows)
        del rows[:n_above], lines[:n_above]
    sources, targets, skipped = [], [], []
    (left, right), last = columns, max(columns)
    for line, row in zip(lines, rows, strict=True):
        if len(row) > last and (source := row[left].strip()) and (target := row[right].strip()):
            sources.append(source)
            targets.append(target)
        else:
            skipped.append(line)
    if (skipped and not sources) or _is_prose(sources) or _is_prose(targets):
        raise _not_a_dictionary(name)
    if skipped:
        first = numbered.index(skipped[0]) + 1
        notes.append(
            f"{name}: lines skipped that hold no entry: {len(skipped):,}, the first being line {first}"
        )
    if separator not in (_HUNALIGN, _CHAMPOLLION) and any(sign in text for sign in ',;|([{"'):
        return _cleaned(zip(sources, targets, strict=True))
    return sources, targets


def _not_a_dictionary(name: str) -> InputError:
    return InputError(
        f"{name}: not a dictionary; expected lines like 'source<TAB>target', 'target @ source' or "
        "'source <> target', or CSV, CC-CEDICT or dictd"
    )


def _row(line: str, separator: str) -> list[str]:
    return line.split() if separator == " " else cells(line, separator)


def _separator(sample: list[str], name: str) -> str:
    unquoted = [line if line.count('"') % 2 else "x".join(line.split('"')[::2]) for line in sample]
    counts = [sum(separator in line for line in unquoted) for separator in _SEPARATORS[:-1]]
    for separator, count in zip(_SEPARATORS, counts, strict=False):
        if count >= _MOST * len(sample):
            return _of_csv(unquoted, separator)
    # The separators that text never has count even in a file with many other lines.
    if any(counts[:3]):
        return _SEPARATORS[counts.index(max(counts[:3]))]
    if sum(_n_words(line.split()) == 2 for line in sample) >= _MOST * len(sample):
        return " "
    if 2 * max(counts) >= len(sample):
        return _SEPARATORS[counts.index(max(counts))]
    raise _not_a_dictionary(name)


def _of_csv(lines: list[str], separator: str) -> str:
    """Semicolons also list translations in a cell. The sign that parts cells is as often in each line."""
    if separator != ";":
        return separator
    counts = {sign: [line.count(sign) for line in lines] for sign in ";,"}
    n_regular = {sign: found.count(found[0]) if found[0] else 0 for sign, found in counts.items()}
    return "," if n_regular[","] > n_regular[";"] and n_regular[","] >= _MOST * len(lines) else ";"


def _is_number(cell: str) -> bool:
    return cell.lstrip("+-").replace(".", "", 1).replace(",", "", 1).isdigit()


def _n_words(row: list[str]) -> int:
    return sum(1 for cell in row if cell and not _is_number(cell))


def _is_prose(entries: list[str]) -> bool:
    sample = entries[:: len(entries) // _N_SAMPLED + 1]
    return (
        2 * sum(len(entry.split(",")[0].split(";")[0].split()) > _MAX_WORDS for entry in sample)
        > len(sample) + 1
    )


def _columns(rows: list[list[str]]) -> tuple[tuple[int, int], int]:
    """The source's and the target's column, and the number of rows down to the header, if there is one."""
    n_titles = next((k for k, row in enumerate(rows[:5]) if sum(map(bool, row)) > 1), 0)
    labels = [
        (cell.lower().replace("_", " ").replace("-", " ").split() or [""])[0] for cell in rows[n_titles]
    ]
    sources = [k for k, label in enumerate(labels) if label in _SOURCE_LABELS]
    targets = [k for k, label in enumerate(labels) if label in _TARGET_LABELS]
    languages = [k for k, label in enumerate(labels) if label in _LANGUAGES.split()]
    sample = rows[n_titles : n_titles + _N_SAMPLED]
    worded = [
        k
        for k in range(min(max(map(len, sample)), _N_SAMPLED))
        if 2 * sum(_n_words(row[k : k + 1]) for row in sample) > len(sample)
    ]
    if sources and targets:
        # "Source language" may stand beside "Source term", and holds the same value all the way down.
        source, target = (max(side, key=lambda k: _n_distinct(sample, k)) for side in (sources, targets))
        return (source, target), n_titles + 1
    if len(named := sorted({*sources, *targets, *languages})) > 1:
        first, second = (languages if len(languages) > 1 else named)[:2]
        return (first, second), n_titles + 1
    if len(worded) > 2:
        worded = [k for k in worded if k >= len(labels) or labels[k] not in _OTHER_LABELS]
    return ((worded[0], worded[1]) if len(worded) > 1 else (0, 1)), 0


def _n_distinct(rows: list[list[str]], column: int) -> int:
    return len({row[column] for row in rows if column < len(row)})


def _cleaned(entries: Iterable[tuple[str, str]]) -> tuple[list[str], list[str]]:
    from paralign.lexicon.glosses import alternatives

    sources, targets = [], []
    for left, right in entries:
        translations = alternatives(right) or [right]
        for source in alternatives(left) or [left]:
            sources += [source] * len(translations)
            targets += translations
    return sources, targets
