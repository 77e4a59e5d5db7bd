"""Saved models: the stored format, and files that are damaged or made up."""

import struct
from pathlib import Path

import pytest
from articles import lines_of
from hypothesis import given
from hypothesis import strategies as st
from model_checks import check_model, sealed, sections_of

from paralign import Aligner, InputError
from paralign.sentences.model import Model, count_tables

FIXTURE = Path(__file__).parent.parent / "fixtures" / "story-1.model"
CONTENT = FIXTURE.read_bytes()


def test_a_model_of_format_1_opens_whole(tmp_path):
    aligner = Aligner.load(FIXTURE)
    assert {("clock", "reloj"), ("tower", "torre")} <= {entry[:2] for entry in aligner.lexicon()}
    aligner.save(tmp_path / "again.model")
    assert (tmp_path / "again.model").read_bytes() == CONTENT


def test_the_rates_of_format_1_reach_the_kernel_under_their_names():
    """A kernel that reshapes one of these tables must convert the stored one."""
    stored = struct.unpack("<802d", sections_of(CONTENT)[9])
    starts = {"shapes": 0, "transitions": 49, "boundaries": 58, "omissions": 506, "closings": 538}
    starts |= {"openings": 734, "lengths": 798, "n_paired": 800, "deviation": 801}
    tables = count_tables(Model.load(FIXTURE).counts)
    for (name, start), stop in zip(starts.items(), [*starts.values(), 802][1:], strict=True):
        assert tuple(tables[name]) == stored[start:stop]
    assert sum(tables["shapes"]) == sum(tables["closings"]) == tables["n_paired"][0] > 0


def test_a_loaded_model_aligns_as_the_one_that_was_saved(examples, tmp_path):
    story = lines_of(examples / "story.en.txt"), lines_of(examples / "story.es.txt")
    aligner = Aligner().fit([story])
    aligner.save(tmp_path / "a.model")
    start = story[0][:6], story[1][:6]
    assert (
        Aligner.load(tmp_path / "a.model").align(*start) == aligner.align(*start) != Aligner().align(*start)
    )


@given(st.integers(0, len(CONTENT) - 1), st.integers(0, 255))
def test_a_model_that_is_cut_or_altered_is_refused_by_name(tmp_path_factory, at, change):
    path = tmp_path_factory.getbasetemp() / "damaged.model"
    path.write_bytes(CONTENT[:at] + (bytes([CONTENT[at] ^ change]) + CONTENT[at + 1 :] if change else b""))
    with pytest.raises(InputError, match=r"damaged\.model: "):
        Aligner.load(path)


def test_a_model_from_a_later_version_says_to_upgrade(tmp_path):
    (tmp_path / "new.model").write_bytes(sealed(sections_of(CONTENT), version=2))
    with pytest.raises(InputError, match="format 2; upgrade"):
        Aligner.load(tmp_path / "new.model")


@pytest.mark.parametrize("value", [0, 1e-44, 1e-30, 1e11, 1e30, -1, float("nan"), float("inf")])
@pytest.mark.parametrize("section", [2, 5, 8, 9])
def test_any_counts_under_a_true_checksum_are_used_soundly_or_refused(section, value):
    number = struct.pack("<d" if section == 9 else "<f", value)
    sections = sections_of(CONTENT)
    original, size = sections[section], len(number)
    sections[section] = number * (len(original) // size)
    check_model(sections)
    for at in range(max(len(original) - 4 * size, 0), len(original), size):
        sections[section] = original[:at] + number + original[at + size :]
        check_model(sections)


@pytest.mark.parametrize("place", [8, 49, 156, 157, 507, 540, 800])
def test_one_vast_count_among_the_rates_leaves_every_score_finite(place):
    *lexicon, rates = sections_of(CONTENT)
    check_model([*lexicon, rates[: 8 * place] + struct.pack("<d", 2**49) + rates[8 * place + 8 :]])


@pytest.mark.parametrize("word", [b"", b" ", b"a  b", b"\0", b"\xed\xa0\x80", b"\xff", b"x" * 5000])
def test_any_word_under_a_true_checksum_is_used_soundly_or_refused(word):
    sections = sections_of(CONTENT)
    sections[0] = word + sections[0][sections[0].index(b"\n") :]
    check_model(sections)
