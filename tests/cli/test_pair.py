import shutil
from pathlib import Path

import pytest
from articles import EXAMPLE_PAIRS, LONE, STRAY

from paralign.cli import main


@pytest.fixture
def folder(examples, tmp_path):
    return shutil.copytree(examples / "collection", tmp_path / "collection")


def table(path):
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]


def test_every_file_has_a_row_and_every_unpaired_one_a_reason(folder, tmp_path, capsys):
    (folder / "logo.png").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    assert main(["pair", str(folder), "-o", str(tmp_path / "out")]) == 0
    rows = [
        (Path(source).stem, Path(target).stem, score) for source, target, score in table(tmp_path / "out")
    ]
    assert set(rows[:5]) == {(spanish, english, "1.000") for english, spanish in EXAMPLE_PAIRS}
    assert rows[5:] == [("", LONE, "0.000"), (STRAY, "", "0.000"), ("logo", "", "0.000")]
    notes = capsys.readouterr().err
    assert f"{STRAY}.txt: another language" in notes and "logo.png: unreadable: " in notes
    assert "pairs: 5, unpaired documents: 3" in notes


def test_explain_adds_the_reason_and_the_coefficients(folder, tmp_path):
    assert main(["pair", str(folder), "--explain", "--header", "-q", "-o", str(tmp_path / "out")]) == 0
    header, first, *_, last = table(tmp_path / "out")
    assert header[3:] == ["reason", "l", "lNm", "sim", "voc", "bvoc"]
    assert all(0 <= float(cell) <= 1 for cell in first[4:])
    assert last[3:] == ["another language", "", "", "", "", ""]


def test_the_pairs_and_the_model_serve_verify(folder, tmp_path):
    pairs, model, out = (str(tmp_path / name) for name in ("pairs", "model", "out"))
    assert main(["pair", str(folder), "-o", pairs, "--save-model", model]) == 0
    assert main(["verify", pairs, "--model", model, "-o", out]) == 0
    assert [row[2] for row in table(Path(out))] == ["1"] * 5


@pytest.mark.parametrize("name", ["3f9a", LONE])
def test_a_document_is_not_written_over(folder, name):
    before = (folder / f"{name}.txt").read_bytes()
    assert main(["pair", str(folder), "-o", str(folder / f"{name}.txt")]) == 1
    assert (folder / f"{name}.txt").read_bytes() == before
