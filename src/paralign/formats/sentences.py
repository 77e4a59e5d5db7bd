"""Single sentences with all that is known of them, as the editor and the book need them."""

from __future__ import annotations

from itertools import pairwise

from paralign.formats.pairs import Joiner, SentencePair, one_line
from paralign.formats.places import Places, spanned

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    from paralign.formats.places import Place, Sentence, Sides
    from paralign.formats.table import BeadTable


def described(text: Sequence[str]) -> list[Sentence]:
    """Each sentence of `text`, blank ones too."""
    joiner = Joiner(text)
    document, places = joiner.document, Places(joiner.document)
    asides = {number for aside in document.asides for number in aside}
    sentences, n_blanks = [], 0
    for number, (line, span) in enumerate(zip(document.sentences, document.spans(), strict=True)):
        starts = document.verse.get(number, ())
        sentence: Sentence = {
            "text": _in_lines(one_line(line, keep_tabs=True), starts),
            "indices": [number],
            "offsets": span,
        }
        sentence.update(places.of((number,)))  # type: ignore[typeddict-item]
        if joiner.is_glued and joiner.is_glued[number]:
            sentence["glued"] = True
        if 0 in starts:
            sentence["verse"] = True
        if number in asides:
            sentence["aside"] = True
        if n_blanks:
            sentence["blanks"] = n_blanks
        n_blanks = 0 if line.strip() else n_blanks + 1
        sentences.append(sentence)
    return sentences


def _in_lines(text: str, starts: Sequence[int]) -> str:
    """`text` with a line feed for the space before each line of verse."""
    for start in starts:
        if text[start - 1 : start] == " ":
            text = f"{text[: start - 1]}\n{text[start:]}"
    return text


def detailed_pairs(beads: BeadTable, source: Sequence[str], target: Sequence[str]) -> Iterator[SentencePair]:
    """As `pairs_of`, with the `sentences` of each pair."""
    sources, targets = described(source), described(target)
    for source_numbers, target_numbers, score in beads:
        yield pair_of(([sources[k] for k in source_numbers], [targets[k] for k in target_numbers]), score)


def pair_of(sides: Sides, score: float) -> SentencePair:
    source, target = sides
    pair = SentencePair(
        joined(source),
        joined(target),
        score,
        indices=(_indices(source), _indices(target)),
        offsets=(_offsets(source), _offsets(target)),
        places=(_place(source), _place(target)),
    )
    pair.sentences = filled(source), filled(target)
    return pair


def sides_of(pair: SentencePair) -> Sides:
    """The pair's sentences. Where they are not known apart, each segment stands as one."""
    if pair.sentences is not None:
        return pair.sentences
    sides: Sides = [], []
    for side, text in enumerate((pair.source, pair.target)):
        if text.strip():
            sentence: Sentence = {
                "text": one_line(text, keep_tabs=True),
                "indices": list(pair.indices[side]) if pair.indices else [],
            }
            if pair.offsets and (offsets := pair.offsets[side]):
                sentence["offsets"] = offsets
            sides[side].append({**sentence, **pair.places[side]} if pair.places else sentence)
    return sides


def filled(sentences: Iterable[Sentence]) -> list[Sentence]:
    return [sentence for sentence in sentences if sentence["text"].strip()]


def joined(sentences: Iterable[Sentence], *, as_verse: bool = False) -> str:
    """The segment that these sentences make: one line, or `as_verse` a line for each line of verse."""
    text = ""
    for sentence in sentences:
        if text and sentence["text"]:
            text += "\n" if as_verse and sentence.get("verse") else "" if sentence.get("glued") else " "
        text += sentence["text"]
    return text if as_verse else text.replace("\n", " ")


def _indices(sentences: Sequence[Sentence]) -> list[int]:
    """Their numbers, with those of the blank lines between them."""
    numbers = {number for sentence in sentences for number in sentence["indices"]}
    for before, after in pairwise(sentences):
        if before["indices"] and after["indices"]:
            between = range(before["indices"][-1] + 1, after["indices"][0])
            if len(between) <= after.get("blanks", 0):
                numbers.update(between)
    return sorted(numbers)


def _offsets(sentences: Sequence[Sentence]) -> tuple[int, int] | None:
    spans = [sentence["offsets"] for sentence in sentences if "offsets" in sentence]
    return (min(span[0] for span in spans), max(span[1] for span in spans)) if spans else None


def _place(sentences: Sequence[Sentence]) -> Place:
    place: Place = {}
    for field in ("chapter", "paragraph", "heading"):
        if sentences and field in sentences[0]:
            place[field] = sentences[0][field]
    if times := [sentence["times"] for sentence in sentences if "times" in sentence]:
        place["times"] = spanned(times)
    return place
