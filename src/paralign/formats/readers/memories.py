"""Pairs from the XML of translation tools: TMX 1.4, and XLIFF 1.2 and 2. The file is streamed."""

from __future__ import annotations

import re
from itertools import chain
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from paralign.errors import InputError
from paralign.formats.pairs import SentencePair, one_line
from paralign.formats.readers.values import Unfit, score_of
from paralign.formats.table import NO_SCORE
from paralign.text.decoding import check_line_length
from paralign.text.encodings import Decoder
from paralign.text.limits import LIMITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

_UNITS = {"tu", "trans-unit", "unit"}
# These hold the codes of the document that was translated, such as its HTML tags, and not its text.
_CODES = {"bpt", "ept", "it", "ph", "ut", "sub"}
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_WRAPPED = re.compile(r"(?<![ \t])[ \t]*+\n\s*+")


class Memory:
    """`languages` are those that are wanted, or empty. Once a pair is read they are those of the pairs."""

    def __init__(self, name: str, languages: tuple[str, str], notes: list[str]) -> None:
        self.languages, self._name, self._notes = languages, name, notes
        self._declared = ("", "")  # by the header of TMX, or by the present file element of XLIFF
        self._seen: dict[str, None] = {}
        self._is_settled = False

    def pairs(self, blocks: Iterator[bytes], encoding: str | None) -> Iterator[tuple[int, SentencePair]]:
        """Each pair, with the line on which its unit starts."""
        n_lacking = n_pairs = 0
        for line, unit, declared in _units(_decoded(blocks, self._name, encoding, self._notes), self._name):
            self._declared = declared
            found = list(self._of_tmx(unit) if unit.tag == "tu" else self._of_xliff(unit))
            n_lacking += not found
            n_pairs += len(found)
            yield from ((line, pair) for pair in found)
        wanted, seen = " and ".join(filter(None, self.languages)), ", ".join(self._seen)
        if n_lacking and not n_pairs:
            raise InputError(
                f"{self._name}: no unit has {wanted or 'two languages'}; it has {seen or 'none'}"
            )
        if n_lacking:
            self._notes.append(
                f"{self._name}: units left out because they lack one of {wanted}: {n_lacking:,}"
            )
        if len({_primary(code) for code in self._seen}) > 2:
            advice = "--source-lang and --target-lang of convert choose others"
            self._notes.append(f"{self._name}: has {seen}, of which {wanted} were read; {advice}")

    def _of_tmx(self, unit: Element) -> Iterator[SentencePair]:
        segments: dict[str, str] = {}
        for variant in unit.iterfind("tuv"):
            segments.setdefault(
                variant.get("xml:lang") or variant.get("lang", ""), _text(variant.find("seg"))
            )
        chosen = self._choose(list(segments))
        if chosen:
            properties = {prop.get("type"): prop.text or "" for prop in unit.iterfind("prop")}
            names = properties.get("x-source-document", ""), properties.get("x-target-document", "")
            score = _score(properties.get("x-score"))
            yield SentencePair(
                segments[chosen[0]], segments[chosen[1]], score, documents=names if any(names) else None
            )

    def _of_xliff(self, unit: Element) -> Iterator[SentencePair]:
        source, target = ("" if code == "und" else code for code in self._declared)
        is_reversed = False
        if source and target and _primary(source) != _primary(target):
            chosen = self._choose([source, target])
            if not chosen:
                return
            is_reversed = chosen[0] != source
        elif not self._is_settled:
            self.languages = self.languages[0] or source, self.languages[1] or target
        score = _score(unit.findtext("context-group/context[@context-type='x-score']"))
        is_checked = unit.get("approved") == "yes"
        for left, right in _xliff_segments(unit):
            texts = (_text(right), _text(left)) if is_reversed else (_text(left), _text(right))
            pair = SentencePair(*texts, 1.0 if is_checked else score)
            pair.is_checked = is_checked
            yield pair

    def _choose(self, codes: list[str]) -> tuple[str, str] | None:
        """Of the languages of one unit, its source and target. The first unit with two settles the choice."""
        self._seen.update(dict.fromkeys(codes))
        wanted_source, wanted_target = self.languages
        target = _best(wanted_target, codes) if wanted_target else None
        others = [code for code in codes if code != target]
        if wanted_source:
            source = _best(wanted_source, codes, exactly=True) or _best(wanted_source, others)
        else:
            source = _best(self._declared[0], others) or next(iter(others), None)
        if target is None or target == source:
            others = [code for code in codes if code != source]
            target = _best(wanted_target, others) if wanted_target else next(iter(others), None)
        if source is None or target is None:
            return None
        self.languages, self._is_settled = (wanted_source or source, wanted_target or target), True
        return source, target


def _primary(code: str) -> str:
    return code.lower().replace("_", "-").partition("-")[0]


def _best(wanted: str, codes: list[str], *, exactly: bool = False) -> str | None:
    """The same code, or else one of the same language, as en-GB is for en."""
    same = (code for code in codes if code.lower().replace("_", "-") == wanted.lower().replace("_", "-"))
    akin = (code for code in codes if not exactly and _primary(code) == _primary(wanted))
    return next(chain(same, akin), None)


def _xliff_segments(unit: Element) -> Iterable[tuple[Element | None, Element | None]]:
    if unit.tag == "unit":
        return [(part.find("source"), part.find("target")) for part in unit.iterfind("segment")]
    sources, targets = (
        {mark.get("mid"): mark for mark in unit.iterfind(f"{side}//mrk[@mtype='seg']")}
        for side in ("seg-source", "target")
    )
    if sources and sources.keys() == targets.keys():
        return [(mark, targets[key]) for key, mark in sources.items()]
    return [(unit.find("source"), unit.find("target"))]


def _text(segment: Element | None) -> str:
    pieces: list[str] = []
    waiting: list[Element | str] = [] if segment is None else [segment]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif item.tag not in _CODES:
            pieces.append(item.text or "")
            for child in reversed(item):
                waiting += [child.tail or "", child]
    text = "".join(pieces)
    return one_line(_WRAPPED.sub(" ", text).strip() if "\n" in text else text, keep_tabs=True)


def _score(text: str | None) -> float:
    try:
        return score_of(text)
    except Unfit:  # Another tool may mean something else by this property.
        return NO_SCORE


def _decoded(blocks: Iterator[bytes], name: str, encoding: str | None, notes: list[str]) -> Iterator[str]:
    block = next(blocks, b"")
    declared = _DECLARED.match(block)
    decoder = Decoder(name, encoding, declared[1].decode() if declared else None, notes=notes)
    is_first = True
    for following in chain(blocks, [None]):
        text = decoder.decode(block, last=following is None)
        yield text.lstrip() if is_first else text
        block, is_first = following or b"", False


def _units(texts: Iterable[str], name: str) -> Iterator[tuple[int, Element, tuple[str, str]]]:
    """Each unit as a tree, with its line and the languages that were declared before it.

    `text.readers.xml_events` takes a document whole, and these files can run to gigabytes.
    """
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    done: list[tuple[int, Element, tuple[str, str]]] = []
    builder: TreeBuilder | None = None
    declared, line, depth, unit_depth = ("", ""), 0, 0, 0

    def refuse(cause: str) -> InputError:
        return InputError(f"{name}: line {parser.CurrentLineNumber}: {cause}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal builder, declared, line, depth, unit_depth
        tag, depth = tag.rpartition(":")[2], depth + 1
        if depth > LIMITS.nesting:
            raise refuse(f"its elements are nested over {LIMITS.nesting:,} deep")
        if builder is None and tag in _UNITS:
            builder, line, unit_depth = TreeBuilder(), parser.CurrentLineNumber, depth
        if builder is not None:
            builder.start(tag, attributes)
        elif source := next(filter(None, map(attributes.get, ("srclang", "source-language", "srcLang"))), ""):
            declared = source, attributes.get("target-language") or attributes.get("trgLang", "")

    def end(tag: str) -> None:
        nonlocal builder, depth
        if builder is not None:
            builder.end(tag.rpartition(":")[2])
            if depth == unit_depth:
                done.append((line, builder.close(), declared))
                builder = None
        depth -= 1

    def data(text: str) -> None:
        if builder is not None:
            builder.data(text)

    def entity(entity_name: str, *details: object) -> None:
        raise refuse(f"it has the entity {entity_name[:40]!r}, which translation files may not have")

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    n_pending = 0
    try:
        for text in chain(texts, [None]):
            parser.Parse((text or "").encode("utf-8", "replace"), text is None)
            n_pending = 0 if done else n_pending + len(text or "")
            check_line_length(n_pending, name)
            yield from done
            done.clear()
    except expat.ExpatError as error:
        raise InputError(
            f"{name}: line {error.lineno}: the XML is damaged: {expat.ErrorString(error.code)}"
        ) from None
