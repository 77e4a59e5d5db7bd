"""What must hold for any model file whose checksum is right. The fuzzer and the tests share it."""

import math
import warnings
from zlib import crc32

import paralign
from paralign.sentences.aligner import with_model
from paralign.sentences.model import Model

MAGIC = b"paralign model\n\0"
SOURCE = ["The clock had stopped.", "", "The mayor climbed the tower.", "It was a pigeon.", "No!"] * 3
TARGET = ["El reloj se había parado.", "El alcalde subió a la torre.", "Era una paloma.", "¡No!"] * 3


def sections_of(content):
    sections, at = [], len(MAGIC) + 4
    while at < len(content) - 4:
        size = int.from_bytes(content[at : at + 4], "little")
        sections.append(content[at + 4 : at + 4 + size])
        at += 4 + size
    return sections


def sealed(sections, version=1):
    parts = [len(section).to_bytes(4, "little") + section for section in sections]
    content = b"".join([MAGIC, version.to_bytes(4, "little"), *parts])
    return content + crc32(content).to_bytes(4, "little")


def check_model(sections):
    """The model is refused, or everything that takes a model gives a sound result with it."""
    try:
        aligner = with_model(paralign.Aligner(threads=1), Model.parse(sealed(sections), "made.model"))
    except paralign.InputError as error:
        assert str(error).startswith("made.model: ")
        return
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        alignment = aligner.align(SOURCE, TARGET)
    assert [i for bead in alignment for i in bead.source] == list(range(len(SOURCE)))
    assert [j for bead in alignment for j in bead.target] == list(range(len(TARGET)))
    assert all(0 <= bead.score <= 1 for bead in alignment)
    assert math.isfinite(paralign.verify_pairs([(SOURCE, TARGET)], aligner=aligner).fragments[0].score)
    assert all(0 <= entry[2] <= 1 for entry in aligner.fit([(SOURCE, TARGET)]).lexicon())
