"""JSON Lines: an object for each bead, with its indices, offsets, text and score."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable

from paralign.formats.destination import Destination
from paralign.formats.pairs import SentencePair, one_line, utf8
from paralign.formats.streams import open_output


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
    with open_output(destination.output) as stream:
        for pair in pairs:
            record: dict[str, object] = {
                "source": one_line(pair.source, keep_tabs=True),
                "target": one_line(pair.target, keep_tabs=True),
                "score": round(pair.score, 3) if math.isfinite(pair.score) else None,
            }
            if pair.indices:
                record["source_indices"], record["target_indices"] = map(list, pair.indices)
            if pair.offsets:
                record["source_offsets"], record["target_offsets"] = pair.offsets
            if pair.documents:
                record["source_document"], record["target_document"] = map(one_line, pair.documents)
            record["signature"] = destination.signature
            stream.write(utf8(encode(record) + "\n"))
