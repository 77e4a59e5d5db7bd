"""The HTML report: the two texts side by side, shaded by probability, in an editor.

The rows are in the page twice. As a table they are for a browser that runs no scripts; any other skips the
table without building it. As JSON they are for the editor, which builds only the rows in view.
"""

from __future__ import annotations

import json
from hashlib import sha256
from itertools import chain, islice

from paralign import __version__
from paralign.formats import overview, page
from paralign.formats.jsonl import VERSION
from paralign.formats.markup import direction_of, escape
from paralign.formats.moves import SIDE_NAMES, moves_of
from paralign.formats.pairs import utf8
from paralign.formats.sentences import joined, sides_of
from paralign.formats.streams import open_output
from paralign.formats.summary import Summary

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    from paralign.formats.destination import Destination
    from paralign.formats.pairs import SentencePair
    from paralign.formats.places import Sentence, Sides

# Each shade, and the score below which it is used.
_SHADES = {"doubtful": 0.5, "unsure": overview.DOUBTFUL, "likely": 0.9}
_ROWS_A_BLOCK = 50
_MOST_EDITED = 200_000  # A browser cannot scroll through many more rows, and they need not be held in memory.
_SCRIPTS = ("rows", "edits", "history", "downloads", "opening", "view", "typing", "sidebar", "commands")
# A preview may forbid the script and still skip what is meant for a browser without scripts.
_WAITING = (
    '<p id="waiting">The editor is starting. If it does not, open this file in a web browser.</p>'
    "<noscript><style>#waiting { display: none; }</style></noscript>\n"
)
_COLUMNS = '<colgroup><col class="lines"><col><col class="lines"><col><col class="score"></colgroup>'


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    shown = (pair for pair in pairs if not pair.is_blank)
    first = list(islice(shown, _MOST_EDITED + 1))
    if len(first) > _MOST_EDITED:
        destination.notes.append(
            f"the report has over {_MOST_EDITED:,} rows, so it can be read but not edited"
        )
        content = _plain_page(chain(first, shown), destination)
    else:
        content = _editor_page(first, destination)
    with open_output(destination.output) as stream:
        stream.writelines(map(utf8, content))


def _plain_page(pairs: Iterator[SentencePair], destination: Destination) -> Iterator[str]:
    yield page.start(_title(destination), destination.signature)
    yield f"<main>\n{_key()}{_head(destination)}"
    yield from _table(pairs, destination.languages, _Marks([]))
    yield "</main>\n" + page.END


def _editor_page(pairs: Sequence[SentencePair], destination: Destination) -> Iterator[str]:
    rows = [sides_of(pair) for pair in pairs]
    is_one_text = len({pair.documents for pair in pairs}) <= 1  # Many documents have no one path to map.
    marks = _Marks(rows if is_one_text else [])
    steps = list(overview.steps_of(pairs))
    regions = overview.doubtful_regions(steps)
    script = '"use strict";\n' + "".join(page.resource("editor", f"{name}.js") for name in _SCRIPTS)
    style = page.resource("editor", "editor.css")
    yield page.start(_title(destination), destination.signature, style=style, scripts=[script])
    yield _figures(Summary.of_pairs(pairs), len(regions), destination.score_name)
    yield page.remarks(destination.remarks)
    yield page.resource("editor", "controls.html")
    yield '<div class="columns">\n'
    yield overview.render(steps, regions, destination.anchors) if is_one_text else "<aside></aside>\n"
    yield f"<main>\n{_key()}{_head(destination)}{_WAITING if pairs else ''}<noscript>\n"
    yield from _table(iter(pairs), destination.languages, marks)
    yield "</noscript>\n</main>\n</div>\n"
    data = _data(pairs, rows, marks, destination)
    identity = sha256(utf8(script + data)).hexdigest()[:32]
    yield f'<script type="application/json" id="data" data-identity="{identity}">{data}</script>\n'
    yield f"<script>{script}</script>\n{page.END}"


class _Marks:
    """What is said of moved text. `moved` has the (row, side) of each such cell.

    `links` has, for a (row, side), each remark with the row that it leads to.
    """

    def __init__(self, rows: Sequence[Sides]) -> None:
        self.moved: set[tuple[int, int]] = set()
        self.links: dict[tuple[int, int], list[tuple[str, int]]] = {}
        for move in moves_of(rows):
            side, name = move.side, SIDE_NAMES[move.side]
            self.moved.update((row, side) for row in move.rows)
            what = _numbers(range(move.first, move.last + 1))
            here, there = move.rows[0], move.after
            if there is None:
                there = next(k for k, row in enumerate(rows) if row[side])
            verb, is_later = "starts with" if move.after is None else "goes on with", there > here
            remarks = (
                (here, f"Moved: the {name} has {what} {'further on' if is_later else 'earlier'}", there),
                (there, f"Here the {name} {verb} {what}, shown {'above' if is_later else 'below'}", here),
            )
            for row, words, other in remarks:
                self.links.setdefault((row, side), []).append((words, other))


def _data(
    pairs: Sequence[SentencePair], rows: Sequence[Sides], marks: _Marks, destination: Destination
) -> str:
    """The `Data` of editor/rows.js."""

    def number(row: int, side: int) -> int:
        return rows[row][side][0]["indices"][0]

    previous: list[Sentence | None] = [None, None]

    def packed(sentence: Sentence, side: int) -> Sentence | str:
        before, previous[side] = previous[side], sentence
        return sentence["text"] if before and sentence == _following(before, sentence["text"]) else sentence

    def record(pair: SentencePair, sides: Sides) -> list[object]:
        extra = {"checked": pair.is_checked, "edited": pair.is_edited, "documents": pair.documents}
        extra = {name: value for name, value in extra.items() if value}
        score = round(pair.score, 3) if pair.score == pair.score else None
        source, target = ([packed(sentence, side) for sentence in sides[side]] for side in (0, 1))
        return [source, target, score, extra] if extra else [source, target, score]

    data = {
        "release": __version__,
        "version": VERSION,
        "signature": destination.signature,
        "names": destination.names,
        "languages": destination.languages,
        "directions": [direction_of(x["text"] for row in rows for x in row[side]) for side in (0, 1)],
        "shades": list(_SHADES.items()),
        "doubtful": overview.DOUBTFUL,
        "bridge": overview.BRIDGE,
        "moved": [[side, number(row, side)] for row, side in sorted(marks.moved)],
        "links": [
            [side, number(row, side), words, number(other, side)]
            for (row, side), links in marks.links.items()
            for words, other in links
        ],
        "packed": list(map(record, pairs, rows)),
    }
    # With no "<" in it, no text can end the element that holds it.
    return json.dumps(data, ensure_ascii=False, check_circular=False, separators=(",", ":")).replace(
        "<", "\\u003c"
    )


def _following(before: Sentence, text: str) -> Sentence | None:
    """The sentence that `text` most likely is. The page holds such a one as its text alone.

    Reading the page is most of the time that it takes to open. `unpacked` in editor/rows.js undoes this.
    """
    if not before["indices"] or "offsets" not in before:
        return None
    start, length = before["offsets"][1] + 1, len(text.encode("utf-16-le", "surrogatepass")) // 2
    sentence: Sentence = {
        "text": text,
        "indices": [before["indices"][-1] + 1],
        "offsets": (start, start + length),
    }
    for field in ("chapter", "paragraph"):
        if field in before:
            sentence[field] = before[field]
    return sentence


def _title(destination: Destination) -> str:
    return " and ".join(destination.names) if all(destination.names) else "Sentence pairs"


def _figures(summary: Summary, n_regions: int, score_name: str) -> str:
    figures = {
        "sentences": f"{summary.sizes[0]:,} and {summary.sizes[1]:,}",
        "beads": f"{summary.n_beads:,}",
        "unaligned": f"{summary.unaligned_share:.1%}",
        f"mean {score_name}": "none" if summary.mean is None else f"{summary.mean:.2f}",
        "doubtful regions": f"{n_regions:,}",
    }
    return page.figures(figures.items())


def _key() -> str:
    shades = (f'<span class="shade {name}">under {limit}</span>' for name, limit in reversed(_SHADES.items()))
    return (
        f'<p class="key"><span>Score:</span>{"".join(shades)}<span class="shade alone">untranslated</span>'
        '<span class="shade checked">checked</span>'
        "<span>The numbers count sentences, not lines of the files.</span></p>\n"
    )


def _head(destination: Destination) -> str:
    names = destination.names[0] or "Source", destination.names[1] or "Target"
    return f'<table class="beads titles">{_COLUMNS}{_titles(names, "score")}</table>\n'


def _table(pairs: Iterator[SentencePair], languages: tuple[str, str], marks: _Marks) -> Iterator[str]:
    row, documents = 0, None
    tags = [language.replace("_", "-") for language in languages]
    while block := list(islice(pairs, _ROWS_A_BLOCK)):
        directions = direction_of(x.source for x in block), direction_of(x.target for x in block)
        yield f'<div class="block"><table class="beads">{_COLUMNS}\n'
        for pair in block:
            if pair.documents and pair.documents != documents:
                documents = pair.documents
                yield _titles(documents, "")
            cells = ""
            for side, sentences in enumerate(sides_of(pair)):
                numbers = _numbers([number for sentence in sentences for number in sentence["indices"]])
                moved = ' class="moved"' if (row, side) in marks.moved else ""
                text = "<br>".join(map(escape, joined(sentences, as_verse=True).split("\n")))
                for words, other in marks.links.get((row, side), ()):
                    text += f'<a class="move" dir="ltr" lang="en" href="#b{other}">{words}</a>'
                cells += (
                    f'<td>{numbers}</td><td dir="{directions[side]}" lang="{tags[side]}"{moved}>{text}</td>'
                )
            score = "✓" if pair.is_checked else "" if pair.score != pair.score else f"{pair.score:z.2f}"
            yield f'<tr id="b{row}"{_shade(pair)}>{cells}<td>{score}</td></tr>\n'
            row += 1
        yield "</table></div>\n"


def _titles(names: tuple[str, str], last: str) -> str:
    cells = "".join(f"<th></th><th><bdi>{escape(name)}</bdi></th>" for name in names)
    return f"<tr>{cells}<th>{last}</th></tr>\n"


def _shade(pair: SentencePair) -> str:
    if pair.is_checked:
        return ' class="checked"'
    if overview.is_alone(pair):
        return ' class="alone"'
    return next((f' class="{name}"' for name, limit in _SHADES.items() if round(pair.score, 3) < limit), "")


def _numbers(numbers: Sequence[int]) -> str:
    """Counted from 1."""
    if len(numbers) > 1 and list(numbers) == list(range(numbers[0], numbers[0] + len(numbers))):
        return f"{numbers[0] + 1}–{numbers[-1] + 1}"
    return ", ".join(str(number + 1) for number in dict.fromkeys(numbers))
