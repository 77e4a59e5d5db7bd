import pytest

from paralign import Link, write_alignment

SOURCE = ["Tom & <Jerry>.", "One.", "Two.", "Only here.", "Moved."]
TARGET = ["Verschoben.", "Tom & „Jerry“.", "Eins und zwei."]
LINKS = [Link((0,), (1,), 0.9), Link((1, 2), (2,), 0.8), Link((3,), (), 0.7), Link((4,), (0,), 0.6)]
PAIRS = [(SOURCE[0], TARGET[1]), ("One. Two.", TARGET[2]), (SOURCE[4], TARGET[0])]


@pytest.mark.parametrize("codes", [("en", "de"), ("en", "es")])
def test_opus_tools_read_the_pairs_in_the_right_languages(tmp_path, codes):
    opustools = pytest.importorskip("opustools")
    write_alignment(LINKS, SOURCE, TARGET, tmp_path / "a.xces", source_lang=codes[0], target_lang=codes[1])
    # Without its documents, OpusRead would try to download them.
    assert all((tmp_path / f"a.{code}.xml").exists() for code in codes)
    sides = [tmp_path / "source", tmp_path / "target"]
    opustools.OpusRead(
        directory="a",
        source=codes[0],
        target=codes[1],
        alignment_file=str(tmp_path / "a.xces"),
        download_dir=str(tmp_path),
        preprocess="raw",
        leave_non_alignments_out=True,
        write_mode="moses",
        write=list(map(str, sides)),
    ).printPairs()
    assert list(zip(*(side.read_text("utf-8").splitlines() for side in sides), strict=True)) == PAIRS
