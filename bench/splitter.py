"""The sentence splitter, and what `--input auto` decides.

usage: splitter.py [news] [auto] [orwell] [speed]      (all but speed by default)

news    joins each article's lines into paragraphs, and scores the boundaries found inside paragraphs
auto    counts right decisions on the gold and news files, on single articles, and on their other layouts
orwell  rewraps the novel at 72 columns, aligns it, and scores the beads by the characters that they cover
speed   times reading
"""

import sys
import tempfile
import textwrap
import timeit
from collections.abc import Iterable, Iterator
from itertools import accumulate, cycle, groupby, pairwise
from pathlib import Path

import sets
from tables import print_table

from paralign.lexicon.dictionary import read_dictionary
from paralign.text.document import Document
from paralign.text.reading import read_document
from paralign.text.splitting import split_text

NEWS = sorted(path for path in (sets.DATA / "news").glob("*.txt") if path.stem != "documents")
UNSPACED = ("jpn", "zho-CN")
PARAGRAPH_SIZES = (3, 1, 5, 2, 8, 4)


def articles(path: Path) -> list[list[str]]:
    rows = zip(sets.read_lines(path.with_stem("documents")), sets.read_lines(path), strict=True)
    return [[line.strip() for _, line in group] for _, group in groupby(rows, lambda row: row[0])]


def grouped(items: list) -> Iterator[list]:
    start = 0
    for size in cycle(PARAGRAPH_SIZES):
        if start >= len(items):
            return
        yield items[start : start + size]
        start += size


def news_paragraphs(article: list[str]) -> list[list[str]]:
    """The headline stands alone."""
    return [article[:1], *grouped(article[1:])]


def laid_out(paragraphs: Iterable[list[str]], width: int = 0, space: str = " ") -> str:
    """One paragraph a line, or wrapped at `width` with blank lines between."""
    joined = [space.join(paragraph) for paragraph in paragraphs]
    if width:
        return "\n\n".join(textwrap.fill(line, width if space else width // 2) for line in joined) + "\n"
    return "\n".join(joined) + "\n"


def ends(sentences: Iterable[str]) -> list[int]:
    """Offsets that count no white space, and so hold in any layout."""
    return [0, *accumulate(len("".join(sentence.split())) for sentence in sentences)]


def rates(found: set, wanted: set) -> list[str]:
    n_right = len(found & wanted)
    shares = n_right / len(found), n_right / len(wanted), 2 * n_right / (len(found) + len(wanted))
    return [f"{share:.3f}" for share in shares]


def news_row(path: Path) -> list[str]:
    space = "" if path.stem in UNSPACED else " "
    by_article = [news_paragraphs(article) for article in articles(path)]
    paragraphs = [paragraph for article in by_article for paragraph in article]
    given = set(ends(map("".join, paragraphs)))
    wanted = set(ends(line for paragraph in paragraphs for line in paragraph)) - given
    readings = (
        split_text(laid_out(paragraphs, 0, space)),
        split_text(laid_out(paragraphs, 72, space)),
        [sentence for article in by_article for sentence in split_text(laid_out(article, 0, space))],
    )
    whole, wrapped, alone = (rates(set(ends(reading)) - given, wanted) for reading in readings)
    return [path.stem, *whole, wrapped[2], alone[2]]


def read(text: str, folder: Path) -> Document:
    (folder / "text.txt").write_bytes(text.encode())
    return read_document(folder / "text.txt")


def auto_rows(folder: Path) -> Iterator[list[str]]:
    def right(texts: Iterable[str], running: bool) -> str:
        verdicts = [bool(read(text, folder).paragraphs) == running for text in texts]
        return f"{sum(verdicts)} of {len(verdicts)}"

    gold = [*sets.DATA.glob("gold/*/*.src"), *sets.DATA.glob("gold/*/*.tgt")]
    files = [(sets.read_lines(path), " ") for path in [*gold, *NEWS]]
    files = [(lines, "" if "。" in "".join(lines[:200]) else space) for lines, space in files]
    short = [(lines, "" if path.stem in UNSPACED else " ") for path in NEWS for lines in articles(path)]
    for title, texts in (("gold and news files", files), ("single articles", short)):
        yield [
            title,
            right(("\n".join(lines) + "\n" for lines, _ in texts), False),
            *(
                right((laid_out(grouped(lines[:3000]), n, space) for lines, space in texts), True)
                for n in (0, 72)
            ),
        ]


def orwell_rows(folder: Path) -> Iterator[list[str]]:
    from paralign.sentences.aligner import align

    (novel,) = sets.documents("orwell")
    units = novel.units()

    def extents(beads: Iterable, source: Iterable[str], target: Iterable[str]) -> set:
        left, right = ends(source), ends(target)
        return {(left[s[0]], left[s[-1] + 1], right[t[0]], right[t[-1] + 1]) for s, t in beads if s and t}

    wanted = extents(novel.gold, novel.source, novel.target)
    layouts = {
        "one sentence a line": ["\n".join(lines) + "\n" for lines in (novel.source, novel.target)],
        "wrapped, no paragraphs": [laid_out([lines], 72) for lines in (novel.source, novel.target)],
    }
    # Paragraphs of a few beads, which break at the same places on both sides.
    layouts["wrapped, with paragraphs"] = [
        laid_out((lines[start:stop] for start, stop in pairwise([*cuts, len(lines)]) if stop > start), 72)
        for side, lines in enumerate((novel.source, novel.target))
        if (cuts := [0, *accumulate(sum(len(unit[side]) for unit in group) for group in grouped(units))])
    ]
    for title, texts in layouts.items():
        source, target = (read(text, folder) for text in texts)
        beads = [(bead.source, bead.target) for bead in align(source, target)]
        yield [title, f"{len(source)}, {len(target)}", *rates(extents(beads, source, target), wanted)]


def speed_rows(folder: Path) -> Iterator[list[str]]:
    novel = sets.folder("orwell") / "text.src"
    lines = sets.read_lines(novel)
    short = sets.write_lines(folder / "short.txt", lines[:20])
    wrapped = sets.write_lines(folder / "wrapped.txt", [laid_out(grouped(lines), 72)])
    cases = {
        "20 lines": (lambda: read_document(short), 2000),
        "a novel, one sentence a line": (lambda: read_document(novel), 50),
        "a novel, wrapped": (lambda: read_document(wrapped), 10),
    }
    if cedict := sets.dictionary("mac-dev"):
        cases["CC-CEDICT"] = (lambda: read_dictionary(cedict), 3)
    for title, (call, n_runs) in cases.items():
        yield [title, f"{1000 * min(timeit.repeat(call, number=1, repeat=n_runs)):.3g} ms"]


def main() -> None:
    parts = sys.argv[1:] or ["news", "auto", "orwell"]
    if set(parts) - {"news", "auto", "orwell", "speed"}:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if "news" in parts:
            header = ["language", "precision", "recall", "F1", "F1, wrapped", "F1, each article alone"]
            print_table("Sentence boundaries", header, map(news_row, NEWS))
        if "auto" in parts:
            header = ["texts", "one sentence a line", "one paragraph a line", "wrapped"]
            print_table("Right decisions", header, auto_rows(folder))
        if "orwell" in parts:
            print_table("Orwell", ["layout", "sentences", "precision", "recall", "F1"], orwell_rows(folder))
        if "speed" in parts:
            print_table("Reading", ["file", "time"], speed_rows(folder))


if __name__ == "__main__":
    main()
