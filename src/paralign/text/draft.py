"""What a reader draws from a file, before it is cut into sentences."""

from __future__ import annotations

# These name what is left out, in the words of the note that counts it.
NOTE_MARKS = "note marks"
PAGE_LINES = "page numbers and running heads"
RUBY = "ruby readings"
HIDDEN = "hidden passages"


class Draft:
    """A text, and what is known of its structure as offsets into it.

    `headings` has a (start, level) for each heading. `asides`, `menus` and `verse` have a (start, stop) for
    each stretch of that kind. `cues` has a (start, stop, seconds at the start, seconds at the stop) for each
    piece of subtitle. `speeches` has the start of each paragraph that begins with a speaker's name.
    `left_out` counts what is in the file but not in the text, by its name.
    """

    __slots__ = (
        "_parts",
        "alternates",
        "asides",
        "cues",
        "format",
        "headings",
        "language",
        "left_out",
        "markup",
        "menus",
        "notes",
        "size",
        "speeches",
        "verse",
    )

    def __init__(self, format: str, text: str = "") -> None:
        self.format, self._parts, self.size = format, [text], len(text)
        self.headings: list[tuple[int, int]] = []
        self.asides: list[tuple[int, int]] = []
        self.menus: list[tuple[int, int]] = []
        self.verse: list[tuple[int, int]] = []
        self.speeches: list[int] = []
        self.cues: list[tuple[int, int, float, float]] | None = None
        self.left_out: dict[str, int] = {}
        self.notes: list[str] = []
        self.markup: str | None = None
        self.language: str | None = None
        self.alternates: list[tuple[str, str]] = []

    @property
    def text(self) -> str:
        if len(self._parts) > 1:
            self._parts = ["".join(self._parts)]
        return self._parts[0]

    def append(self, text: str, gap: str = "\n\n") -> int:
        """Adds text after `gap`, which by default starts a paragraph, and returns the text's offset."""
        if self.size and text:
            self._parts.append(gap)
            self.size += len(gap)
        self._parts.append(text)
        self.size += len(text)
        return self.size - len(text)

    def add_paragraph(self, text: str, *, level: int = 0, verse: bool = False, aside: bool = False) -> None:
        """Adds a paragraph unless it is blank. With a `level` it is a heading."""
        if text := text.strip():
            start = self.append(text)
            if level:
                self.headings.append((start, level))
            if verse:
                self.verse.append((start, self.size))
            if aside:
                self.asides.append((start, self.size))

    def extend(self, other: Draft) -> None:
        """Adds a chapter."""
        shift = self.append(other.text)
        self.headings += [(start + shift, level) for start, level in other.headings]
        for mine, theirs in (self.asides, other.asides), (self.menus, other.menus), (self.verse, other.verse):
            mine += [(start + shift, stop + shift) for start, stop in theirs]
        for what, n in other.left_out.items():
            self.leave_out(what, n)
        self.notes += [note for note in other.notes if note not in self.notes]
        self.language = self.language or other.language

    def leave_out(self, what: str, n: int = 1) -> None:
        if n:
            self.left_out[what] = self.left_out.get(what, 0) + n
