"""The HTML report: the two texts side by side, shaded by probability."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from paralign.formats import overview, page
from paralign.formats.destination import Destination
from paralign.formats.markup import escape
from paralign.formats.pairs import SentencePair, pairs_of, utf8
from paralign.formats.streams import open_output
from paralign.formats.table import BeadTable, score_name
from paralign.sentences.alignment import anchors_of

# Each shade, and the score below which it is used.
_SHADES = {"doubtful": 0.5, "unsure": overview.DOUBTFUL, "likely": 0.9}
_ROWS_A_BLOCK = 50
_COLUMNS = '<colgroup><col class="lines"><col><col class="lines"><col><col class="score"></colgroup>'


def write_report(
    alignment: object,
    beads: BeadTable,
    source: Sequence[str],
    target: Sequence[str],
    destination: Destination,
) -> None:
    """The report on one pair of texts. `beads` are those of `alignment` that are to be shown."""

    def pairs() -> Iterator[SentencePair]:
        return (
            pair for pair in pairs_of(beads, source, target) if pair.source.strip() or pair.target.strip()
        )

    names = (_name(source, "Source"), _name(target, "Target"))
    sizes = (len(source), len(target))
    steps = list(overview.steps_of(pairs()))
    regions = overview.doubtful_regions(steps)
    mean = beads.mean_score()
    figures = {
        "sentences": f"{sizes[0]:,} and {sizes[1]:,}",
        "beads": f"{len(beads):,}",
        "unaligned": f"{beads.unaligned_share(sum(sizes)):.1%}",
        f"mean {score_name(alignment)}": "none" if mean is None else f"{mean:.2f}",
        "doubtful regions": f"{len(regions):,}",
    }
    start = [
        page.start(" and ".join(names), destination.signature),
        page.figures(figures.items()),
        page.remarks(getattr(alignment, "notes", ())),
        '<div class="columns">\n',
        overview.render(steps, regions, anchors_of(alignment), sizes),
    ]
    with open_output(destination.output) as stream:
        stream.writelines(map(utf8, start))
        stream.writelines(map(utf8, _texts(pairs(), names, destination.languages)))
        stream.write(utf8("</div>\n" + page.END))


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    """Pairs from any number of documents, which have no one path to map."""
    with open_output(destination.output) as stream:
        stream.write(utf8(page.start("Sentence pairs", destination.signature)))
        stream.writelines(map(utf8, _texts(iter(pairs), ("Source", "Target"), destination.languages)))
        stream.write(utf8(page.END))


def _name(text: Sequence[str], default: str) -> str:
    return os.path.basename(getattr(text, "name", "")) or default


def _texts(
    pairs: Iterator[SentencePair], names: tuple[str, str], languages: tuple[str, str]
) -> Iterator[str]:
    key = "".join(
        f'<span class="shade {name}">under {limit}</span>' for name, limit in reversed(_SHADES.items())
    )
    yield (
        f'<main>\n<p class="key"><span>Score:</span>{key}'
        '<span class="shade alone">untranslated</span></p>\n'
        f'<table class="beads titles">{_COLUMNS}{_titles(names, "score")}</table>\n'
    )
    row, documents = 0, None
    while block := list(islice(pairs, _ROWS_A_BLOCK)):
        source_cell = _cell_start([pair.source for pair in block], languages[0])
        target_cell = _cell_start([pair.target for pair in block], languages[1])
        yield f'<div class="block"><table class="beads">{_COLUMNS}\n'
        for pair in block:
            if pair.documents and pair.documents != documents:
                documents = pair.documents
                yield _titles(documents, "")
            source, target = pair.indices or ((), ())
            score = "" if pair.score != pair.score else f"{pair.score:z.2f}"
            yield (
                f'<tr id="b{row}"{_shade(pair)}>'
                f"<td>{_numbers(source)}</td>{source_cell}{escape(pair.source)}</td>"
                f"<td>{_numbers(target)}</td>{target_cell}{escape(pair.target)}</td>"
                f"<td>{score}</td></tr>\n"
            )
            row += 1
        yield "</table></div>\n"
    yield "</main>\n"


def _titles(names: tuple[str, str], last: str) -> str:
    cells = "".join(f"<th></th><th><bdi>{escape(name)}</bdi></th>" for name in names)
    return f"<tr>{cells}<th>{last}</th></tr>\n"


def _cell_start(segments: list[str], language: str) -> str:
    """The direction is that of most letters. ``dir="auto"`` would follow a Latin name that starts a line."""
    kinds = [unicodedata.bidirectional(character) for text in segments for character in text[:240:11]]
    direction = "rtl" if kinds.count("R") + kinds.count("AL") > kinds.count("L") else "ltr"
    return f'<td dir="{direction}" lang="{language.replace("_", "-")}">'


def _shade(pair: SentencePair) -> str:
    if overview.is_alone(pair):
        return ' class="alone"'
    return next((f' class="{name}"' for name, limit in _SHADES.items() if round(pair.score, 3) < limit), "")


def _numbers(numbers: Sequence[int]) -> str:
    """Counted from 1, as an editor counts lines."""
    if len(numbers) > 1 and list(numbers) == list(range(numbers[0], numbers[0] + len(numbers))):
        return f"{numbers[0] + 1}–{numbers[-1] + 1}"
    return ", ".join(str(number + 1) for number in numbers)
