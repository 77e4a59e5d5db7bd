"""JSON Lines: an object for each bead, with its indices, offsets, text and score.

A file that the editor saved also has each row's sentences, and says which rows are checked.
editor/downloads.js writes the same fields.
"""

from __future__ import annotations

import json
import math

from paralign.formats.pairs import one_line, utf8
from paralign.formats.places import PLACE_FIELDS
from paralign.formats.streams import open_output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from paralign.formats.destination import Destination
    from paralign.formats.pairs import SentencePair

VERSION = 1  # of the fields that the editor adds
SIDES = ("source", "target")


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
    with open_output(destination.output) as stream:
        for number, pair in enumerate(pairs):
            record = record_of(pair)
            if number == 0 and pair.sentences is not None:
                for field, values in (("name", destination.names), ("lang", destination.languages)):
                    record.update({f"{side}_{field}": x for side, x in zip(SIDES, values, strict=True) if x})
            record["signature"] = destination.signature
            stream.write(utf8(encode(record) + "\n"))


def record_of(pair: SentencePair) -> dict[str, object]:
    """The fields of one bead, all but the signature."""
    record: dict[str, object] = {
        "source": one_line(pair.source, keep_tabs=True),
        "target": one_line(pair.target, keep_tabs=True),
        "score": round(pair.score, 3) if math.isfinite(pair.score) else None,
    }
    if pair.indices:
        record["source_indices"], record["target_indices"] = map(list, pair.indices)
    if pair.offsets:
        record["source_offsets"], record["target_offsets"] = pair.offsets
    if pair.places and any(pair.places):
        for field in PLACE_FIELDS:
            source, target = pair.places[0].get(field), pair.places[1].get(field)
            if source is not None or target is not None:
                record[f"source_{field}"], record[f"target_{field}"] = source, target
    if pair.documents:
        record["source_document"], record["target_document"] = map(one_line, pair.documents)
    if pair.is_checked or pair.sentences is not None:
        record["checked"] = pair.is_checked
    if pair.is_edited:
        record["edited"] = True
    if pair.sentences is not None:
        record["source_sentences"], record["target_sentences"] = pair.sentences
        record["version"] = VERSION
    return record
