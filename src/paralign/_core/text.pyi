from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Self, final

from paralign._core.common import Vocabulary

SEPARATOR: int
IGNORED: int
LETTER: int
NUMERAL: int
KATAKANA: int
SYLLABLE: int
IDEOGRAPH: int
PUNCTUATION: int
BASE: int
LEAD: int
TAIL: int
JOINER: int
MEDIAL: int
IN_LOWER_CASE: int
CAPITALISED_INSIDE: int
UNKNOWN: int
SPACE: int
NEWLINE: int
ACCENT: int
LOWER: int
UPPER: int
UNCASED: int
WIDE: int
DIGIT: int
DOT: int
ELLIPSIS: int
STOP: int
WIDE_STOP: int
OPEN: int
CLOSE: int
QUOTE: int
DASH: int
COMMA: int
OTHER: int
END: int
BLOCK: int
VOID: int
RAW: int
UNSEEN: int
HIDDEN: int
RUBY: int
NOTE_REFERENCE: int
PAGE_NUMBER: int
NOTE: int
LINK: int
RAISED: int
BREAK: int
PREFORMATTED: int
STANZA: int
VERSE: int
ASIDE: int
MENU: int
BANNER: int
MAIN: int
CELL: int
TABLE: int
LOOSE: int
CLOSED: int
OPENED: int
REPORTED: int
LEVEL_SHIFT: int
FAMILY_SHIFT: int
PARAGRAPHS: int
ITEMS: int
CELLS: int
ROWS: int
ANCHORS: int
READINGS: int
PLAIN_VALUE: int
NAMES_VALUE: int
ADDRESS_VALUE: int
STYLE_VALUE: int
ID_VALUE: int

def cut(
    sentences: Sequence[str],
    fold: Callable[[str], tuple[list[tuple[int, int]], bool, bool]],
    vocabulary: Vocabulary,
    spans: bool,
) -> tuple[
    array[int], array[int], array[float], array[int], array[int], array[int], array[int], array[int]
]: ...
def add_phrases(
    words: Vocabulary, ids: array[int], offsets: array[int], entry_ids: array[int], entry_offsets: array[int]
) -> tuple[array[int], array[int], array[int]]: ...
def count_found(sources: array[int], targets: array[int]) -> int: ...

@final
class Text:
    def __new__(cls, text: str, describe: Callable[[str], tuple[int, int]]) -> Self: ...

@final
class Survey:
    n_lines: int
    n_columns: int
    n_full: int
    n_continued: int
    n_finished: int
    n_paused: int
    n_apart: int
    n_endings: int
    n_divided: int
    n_running: int
    n_running_full: int
    margin: int
    running_margin: int
    def __new__(cls, text: Text) -> Self: ...

@final
class WordLists:
    def __new__(
        cls,
        titles: Iterable[str],
        counters: Iterable[str],
        given: Iterable[str],
        given_capitalised: Iterable[str],
        quotatives: Iterable[str],
    ) -> Self: ...

def paragraphs(
    text: Text, margin: int, verse: array[int], by_blanks: bool
) -> tuple[array[int], array[int], array[int]]: ...
def split(text: Text, paragraphs: array[int], lists: WordLists) -> tuple[array[int], array[int]]: ...
def unwrap(text: Text, bounds: array[int], stanzas: array[int], squeeze: bool) -> tuple[str, array[int]]: ...

@final
class Names:
    def __new__(cls, numbers: dict[str, int]) -> Self: ...

@final
class Dialect:
    def __new__(
        cls,
        tags: dict[str, int],
        attributes: dict[str, int],
        values: dict[str, int],
        classes: dict[str, int],
        entities: dict[str, str],
        controls: str,
    ) -> Self: ...

def html_text(
    markup: str, dialect: Dialect, selectors: Names, xhtml: bool, max_depth: int
) -> tuple[str, array[int], array[int], tuple[int, int, int, int]] | None: ...
