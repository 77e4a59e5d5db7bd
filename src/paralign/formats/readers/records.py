"""Lines of jsonl, as the commands write them and as the editor saves them."""

from __future__ import annotations

import json
import math

from paralign.formats.jsonl import SIDES, VERSION
from paralign.formats.pairs import SentencePair
from paralign.formats.places import PLACE_FIELDS
from paralign.formats.readers import values
from paralign.formats.readers.values import TOO_LARGE, Unfit, score_of
from paralign.formats.sentences import filled, joined

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from paralign.formats.places import Sentence


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_flag(value: object) -> bool:
    return isinstance(value, bool)


def _is_count(value: object) -> bool:
    return type(value) is int and value >= 0


def _are_numbers(value: object) -> bool:
    if not (isinstance(value, list) and all(map(_is_count, value))):
        return False
    if max(value, default=0) >= values.MOST_SENTENCES:
        raise Unfit(TOO_LARGE)
    return True


def _is_span(value: object) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(map(_is_count, value))


def _are_times(value: object) -> bool:
    if not (isinstance(value, list) and len(value) == 2):
        return False
    return all(type(time) is int or (type(time) is float and math.isfinite(time)) for time in value)


_SENTENCE_FIELDS: dict[str, Callable[[object], bool]] = {
    **dict.fromkeys(("text", "part", "original"), _is_text),
    **dict.fromkeys(("glued", "verse", "aside"), _is_flag),
    **dict.fromkeys(("chapter", "paragraph", "heading", "blanks"), _is_count),
    "indices": _are_numbers,
    "offsets": _is_span,
    "times": _are_times,
}


def _are_sentences(value: object) -> bool:
    return isinstance(value, list) and all(
        isinstance(sentence, dict)
        and sentence.keys() >= {"text", "indices"}
        and all(is_valid(sentence[name]) for name, is_valid in _SENTENCE_FIELDS.items() if name in sentence)
        for sentence in value
    )


def record_in(line: str) -> dict[str, Any]:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        raise Unfit from None
    if not isinstance(record, dict):
        raise Unfit
    return record


def pair_in(record: dict[str, Any]) -> SentencePair:
    """A checked pair has the score 1, whatever the record says."""

    def both(suffix: str, is_valid: Callable[[Any], bool]) -> Any:
        if f"source{suffix}" not in record and f"target{suffix}" not in record:
            return None
        found = record.get(f"source{suffix}"), record.get(f"target{suffix}")
        if not all(map(is_valid, found)):
            raise Unfit
        return found

    if "source_sentences" in record and record.get("version", VERSION) != VERSION:
        raise Unfit("a later release of paralign saved it; upgrade to read it")
    texts = both("", _is_text)
    if texts is None:
        raise Unfit
    is_checked = record.get("checked") is True
    score = 1.0 if is_checked else score_of(None if record.get("score") is None else str(record["score"]))
    places: Any = [
        {name: x for name in PLACE_FIELDS if _SENTENCE_FIELDS[name](x := record.get(f"{side}_{name}"))}
        for side in SIDES
    ]
    pair = SentencePair(
        texts[0],
        texts[1],
        score,
        indices=both("_indices", _are_numbers),
        offsets=both("_offsets", lambda value: value is None or _is_span(value)),
        places=(places[0], places[1]),
        documents=both("_document", _is_text),
    )
    pair.is_checked, pair.is_edited = is_checked, record.get("edited") is True
    if "version" in record and (sides := both("_sentences", _are_sentences)):
        pair.sentences = _agreeing(sides[0], pair.source), _agreeing(sides[1], pair.target)
    return pair


def _agreeing(sentences: list[Sentence], segment: str) -> list[Sentence]:
    """The sentences of `segment`. If someone has changed it in the file, it counts as their correction."""
    if joined(sentences) == segment:
        return filled(sentences)
    if not sentences:
        return filled([{"text": segment, "indices": []}])
    whole = sentences[0].copy()
    whole["text"] = segment
    whole["indices"] = sorted({number for sentence in sentences for number in sentence["indices"]})
    whole["original"] = " ".join(sentence.get("original", sentence["text"]) for sentence in sentences)
    if "offsets" in whole and "offsets" in sentences[-1]:
        whole["offsets"] = whole["offsets"][0], sentences[-1]["offsets"][1]
    return filled([whole])
