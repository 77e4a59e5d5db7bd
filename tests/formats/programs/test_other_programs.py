"""What LibreOffice and epubcheck make of our files."""

import shutil
import subprocess

import pytest
from sample_beads import AWKWARD, book, from_shapes

from paralign import write_alignment
from paralign.formats.reading import AlignmentFile


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def test_a_table_that_libreoffice_saved_comes_back_with_the_same_text(tmp_path):
    start = [program("soffice"), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    beads, target = from_shapes([(1, 1)] * len(AWKWARD), [0.75] * len(AWKWARD)), AWKWARD[::-1]
    for name in ("a.csv", "b.xlsx"):
        write_alignment(beads, AWKWARD, target, tmp_path / name)
    # The numbers are the separator, the quotation mark and UTF-8.
    for chosen in [
        ("--infilter=CSV:44,34,76", "--convert-to", "csv:Text - txt - csv (StarCalc):59,34,76", "a.csv"),
        ("--convert-to", "tsv:Text - txt - csv (StarCalc):9,34,76", "b.xlsx"),
        ("--convert-to", "xlsx", "b.xlsx"),
    ]:
        subprocess.run([*start, *chosen, "--outdir", "saved"], cwd=tmp_path, check=True, timeout=300)
    saved = sorted((tmp_path / "saved").iterdir())
    assert len(saved) == 3
    for path in saved:
        pairs = [(pair.source, pair.target, pair.score) for pair in AlignmentFile(path).pairs()]
        assert pairs == [(*texts, 0.75) for texts in zip(AWKWARD, target, strict=True)], path.name


def test_the_book_passes_epubcheck(tmp_path):
    checker = program("epubcheck")
    write_alignment(*book(), tmp_path / "a.epub", source_lang="en", target_lang="ar")
    # Debian's command is a link to the archive itself, which only some systems can start.
    with open(checker, "rb") as file:
        java = [program("java"), "-XX:TieredStopAtLevel=1", "-jar"] if file.read(2) == b"PK" else []
    done = subprocess.run([*java, checker, "--failonwarnings", tmp_path / "a.epub"], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
