import json
import os
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from paralign import InputError
from paralign.cli import main
from paralign.corpus import cleaning, pairing
from paralign.corpus.building import build_corpus
from paralign.corpus.folder import CorpusFolder
from paralign.documents.rounds import Rounds
from paralign.formats import TEXT_FORMATS
from paralign.sentences.aligner import Aligner
from paralign.sentences.engine import Engine

FIXTURE = Path(__file__).parent.parent / "fixtures" / "corpus-1"
# Spanish comes first, so it is the source.
TRUE_PAIRS = [
    ["0b6c.txt", "82d4.txt"],
    ["5a27.txt", "e05b.txt"],
    ["a6e3.txt", "17be.txt"],
    ["c71e.txt", "3f9a.txt"],
    ["d1f0.txt", "94c8.txt"],
]


@pytest.fixture(autouse=True)
def documents(examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copytree(examples / "collection", "docs"))


def table(name, folder="out"):
    return [line.split("\t") for line in Path(folder, name).read_text("utf-8").splitlines()]


def paired(folder="out"):
    return [row[:2] for row in table("machine.tsv", folder)]


def contents(folder):
    files = [path for path in Path(folder).rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def forbid(monkeypatch, *functions):
    for owner, name in functions:
        monkeypatch.setattr(owner, name, lambda *_, name=name, **__: pytest.fail(f"{name} ran again"))


def test_a_folder_becomes_a_corpus_and_everything_is_accounted_for(documents):
    corpus = build_corpus(documents, "out")
    assert [row[:2] for row in table("pairs.tsv") if all(row[:2])] == paired() == TRUE_PAIRS
    assert [name for name, reason in table("rejected-documents.tsv") if reason] == ["6d52.txt", "b839.txt"]
    kept, rejected = table("corpus.tsv"), table("rejected.tsv")
    assert ["No lo amases.", "Do not knead it."] in [row[:2] for row in kept]
    assert (len(kept), len(rejected)) == (corpus.counts["kept_pairs"], corpus.counts["rejected_pairs"])
    for side in (0, 1):
        written = " ".join(row[side] for row in kept + rejected).split()
        given = " ".join((documents / names[side]).read_text("utf-8") for names in TRUE_PAIRS).split()
        assert sorted(written) == sorted(given)
    assert ["y", "and"] in [row[:2] for row in table("lexicon.tsv")]
    assert f"<dd>{len(kept)}</dd>" in Path(corpus.report).read_text("utf-8")


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_every_text_format_is_written_with_the_chosen_source(format):
    if format == "xlsx":
        pytest.importorskip("xlsxwriter")
    languages = {"source_lang": "en", "target_lang": "es"}
    corpus = build_corpus("docs", "out", format=format, source_document="docs/82d4.txt", **languages)
    assert paired() == sorted(names[::-1] for names in TRUE_PAIRS)
    content = b"".join(Path(path).read_bytes() for path in corpus.paths)
    assert content.startswith(b"PK") if format == "xlsx" else b"Do not knead it." in content


def test_language_codes_without_a_source_document_bring_a_warning():
    corpus = build_corpus("docs", "out", source_lang="en", target_lang="es")
    assert any("check that this is en" in note for note in corpus.notes)
    with pytest.raises(InputError, match=r"b839\.txt: cannot stand for the source language"):
        build_corpus("docs", "out", source_document="b839.txt")


def test_unreadable_files_are_named_and_stop_nothing(documents, capsys):
    (documents / "broken.gz").write_bytes(b"\x1f\x8b\x08 cut short")
    (documents / "empty.txt").touch()
    assert main(["corpus", "docs", "-o", "out"]) == 0
    assert "broken.gz: unreadable" in capsys.readouterr().err
    assert {"broken.gz", "empty.txt"} < dict(table("rejected-documents.tsv")).keys()
    assert paired() == TRUE_PAIRS


@pytest.mark.parametrize("kept", [["6d52.txt"], ["6d52.txt", "b839.txt"], []])
def test_a_run_without_pairs_fails_and_gives_each_reason(documents, kept, capsys):
    for path in documents.iterdir():
        if path.name not in kept:
            path.unlink()
    (documents / "broken.gz").write_bytes(b"\x1f\x8b\x08")
    assert main(["corpus", "docs", "-o", "out"]) == 1
    assert "gave no sentence pairs" in capsys.readouterr().err
    assert [row[0] for row in table("rejected-documents.tsv") if row[1]] == [*kept, "broken.gz"]


def test_rules_can_be_changed_without_pairing_or_aligning_again(monkeypatch):
    before = build_corpus("docs", "out").counts
    forbid(monkeypatch, (pairing, "Matching"), (Engine, "run"))
    assert main(["corpus", "docs", "-o", "out", "--max-words", "10", "--lowercase", "--header"]) == 0
    assert 1 < len(table("corpus.tsv")) < before["kept_pairs"]
    assert Path("out/corpus.tsv").read_text("utf-8").islower()
    assert {"reason", "length"} <= {row[3] for row in table("rejected.tsv")}


def test_machine_translation_is_flagged_and_dropped_only_when_asked(documents):
    page = documents / "82d4.txt"
    paragraphs = "".join(f"<p>{line}</p>" for line in page.read_text("utf-8").splitlines())
    page.write_text(f'<html lang="en-x-mtfrom-es"><body>{paragraphs}</body></html>', "utf-8")
    assert build_corpus("docs", "out").counts["flagged_pairs"] == 1
    assert table("machine.tsv")[0][-2:] == ["x-mtfrom", "1"]
    assert "knead" in Path("out/corpus.tsv").read_text("utf-8")
    build_corpus("docs", "out", drop_machine=True)
    assert "knead" not in Path("out/corpus.tsv").read_text("utf-8")
    assert {row[3] for row in table("rejected.tsv") if row[5] == "82d4.txt"} == {"machine"}


def test_corrected_pairs_are_used_and_never_overwritten():
    build_corpus("docs", "out")
    # As a spreadsheet saves it, with one pair removed and one entered the wrong way round.
    rows = [["Source", "Target"], TRUE_PAIRS[0], TRUE_PAIRS[1][::-1], *TRUE_PAIRS[2:4], ["d1f0.txt", ""]]
    corrected = "".join(";".join(row) + "\r\n" for row in rows).encode("utf-16")
    Path("out/pairs.tsv").write_bytes(corrected)
    for _ in range(2):
        build_corpus("docs", "out")
        assert paired() == TRUE_PAIRS[:4] and Path("out/pairs.tsv").read_bytes() == corrected
    assert dict(table("rejected-documents.tsv"))["94c8.txt"] == "not listed in pairs.tsv"
    Path("other.tsv").write_text("0b6c.txt\t82d4.txt\n")
    with pytest.raises(InputError, match="has corrections"):
        build_corpus("docs", "out", pairs="other.tsv")
    Path("out/pairs.tsv").unlink()
    build_corpus("docs", "out")
    assert paired() == TRUE_PAIRS


def test_the_table_from_pair_can_be_given_and_a_wrong_name_is_located():
    assert main(["pair", "docs", "-o", "mine.tsv", "--explain", "--header"]) == 0
    build_corpus("docs", "out", pairs="mine.tsv")
    assert paired() == TRUE_PAIRS
    Path("mine.tsv").write_text("0b6c.txt\t82d4.txt\n5a27.txt\tmissing.txt\n")
    with pytest.raises(InputError, match=r"mine.tsv: line 2: .* 'missing.txt'"):
        build_corpus("docs", "out", pairs="mine.tsv")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_any_file_name_survives_the_table_and_stays_text_in_the_report(documents):
    (documents / "82d4.txt").rename(documents / os.fsdecode(b"<script>\t\n\xff.txt "))
    build_corpus("docs", "out")
    first = contents("out")
    assert b"<script>" not in first["report.html"] and b"&lt;script&gt;" in first["report.html"]
    Path("out/pairs.tsv").write_bytes(first["pairs.tsv"] + b"\n")
    build_corpus("docs", "out")
    assert len(paired()) == 5 and contents("out")["corpus.tsv"] == first["corpus.tsv"]


def test_a_changed_document_or_dictionary_gives_what_a_new_folder_would(documents):
    build_corpus("docs", "docs/out", aligner=Aligner(dictionary={"pan": "bread"}))
    page = documents / "82d4.txt"
    page.write_text(page.read_text("utf-8").replace("knead", "squash"), "utf-8")
    aligner = Aligner(dictionary={"agua": "water"})
    build_corpus("docs", "docs/out", aligner=aligner)
    shutil.move("docs/out", "out")
    build_corpus("docs", "new", aligner=aligner)
    assert contents("out") == contents("new") and b"squash" in contents("out")["corpus.tsv"]


def test_a_run_stopped_at_any_write_resumes_to_the_same_folder(monkeypatch):
    build_corpus("docs", "whole")
    replace = os.replace
    for n_writes in count():
        allowed = iter(range(n_writes))

        def replace_or_stop(draft, final, allowed=allowed):
            if next(allowed, None) is None:
                raise KeyboardInterrupt
            replace(draft, final)

        shutil.rmtree("out", ignore_errors=True)
        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", replace_or_stop)
            if main(["corpus", "docs", "-o", "out", "-q"]) == 0:
                break
        assert not Path("out/report.html").exists()
        build_corpus("docs", "out")
        assert contents("out") == contents("whole")
    assert n_writes > 15


def test_a_killed_process_resumes_without_repeating_finished_stages(monkeypatch):
    build_corpus("docs", "whole")
    script = (
        "import os; from paralign.cli import main; replace = os.replace\n"
        "os.replace = lambda a, b: os._exit(9) if b.endswith('machine.tsv') else replace(a, b)\n"
        "main(['corpus', 'docs', '-o', 'out'])"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert any(name.endswith(".partial") for name in contents("out"))
    forbid(monkeypatch, (pairing, "Matching"), (Engine, "run"), (cleaning, "score_traced"))
    build_corpus("docs", "out")
    assert contents("out") == contents("whole")


def test_damaged_checkpoints_are_made_again():
    build_corpus("docs", "out", save_model="first.model")
    whole = contents("out")
    for checkpoint in Path("out/state").glob("*-*.bin"):
        checkpoint.write_bytes(checkpoint.read_bytes()[:-2])
    build_corpus("docs", "out", save_model="second.model")
    assert contents("out") == whole
    assert Path("first.model").read_bytes() == Path("second.model").read_bytes()


def test_a_pair_that_cannot_be_aligned_is_set_aside(monkeypatch):
    run = Engine.run

    def run_unless_bread(self, pairs, progress=None):
        if any("Do not knead it." in pair.target for pair in pairs):
            raise InputError("too long")
        return run(self, pairs, progress)

    monkeypatch.setattr(Engine, "run", run_unless_bread)
    build_corpus("docs", "out")
    assert paired() == TRUE_PAIRS[1:]
    assert dict(table("rejected-documents.tsv"))["82d4.txt"] == "could not be aligned: too long"


def test_other_peoples_files_are_not_overwritten(documents):
    Path("out").mkdir()
    Path("out/report.html").write_text("mine")
    with pytest.raises(InputError, match="is not from an earlier run"):
        build_corpus("docs", "out")
    with pytest.raises(InputError, match="holds the documents"):
        build_corpus("docs", "docs")
    with pytest.raises(InputError, match="cannot be the output folder"):
        build_corpus("docs", "out/report.html")
    with pytest.raises(InputError, match="is one of the documents"):
        build_corpus("docs", "new", save_model="docs/82d4.txt")
    assert contents("out") == {"report.html": b"mine"}


@pytest.mark.parametrize("version", [1, 2])
def test_a_folder_of_any_format_still_opens_with_its_corrections(version):
    fixture = FIXTURE.with_name(f"corpus-{version}")
    shutil.copytree(fixture, "out")
    assert not CorpusFolder(Path("out"), []).has_corrected_pairs()
    build_corpus("docs", "out")
    assert paired() == TRUE_PAIRS

    shutil.copytree(fixture, "corrected")
    # One pair is gone, and another is the wrong way round.
    corrected = "".join("\t".join(names) + "\n" for names in [TRUE_PAIRS[1][::-1], *TRUE_PAIRS[2:]]).encode()
    Path("corrected/pairs.tsv").write_bytes(corrected)
    for _ in range(2):
        build_corpus("docs", "corrected")
        assert paired("corrected") == TRUE_PAIRS[1:] and Path("corrected/pairs.tsv").read_bytes() == corrected


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        (json.dumps({"format": "paralign corpus", "version": 3}), "upgrade"),
        ("[1]", "damaged"),
        ("", "damaged"),
    ],
)
def test_a_folder_of_an_unknown_format_is_left_alone(manifest, message):
    shutil.copytree(FIXTURE, "out")
    Path("out/state/corpus.json").write_text(manifest)
    before = contents("out")
    with pytest.raises(InputError, match=message):
        build_corpus("docs", "out")
    assert contents("out") == before


def test_every_pair_can_be_traced_to_its_sentences(documents):
    build_corpus("docs", "out")
    for pair, (*names, source, target) in zip(table("corpus.tsv"), table("origins.tsv"), strict=True):
        for text, name, numbers in zip(pair, names, (source, target), strict=False):
            lines = (documents / name).read_text("utf-8").splitlines()
            assert text == " ".join(lines[int(k)] for k in numbers.split(","))


def test_two_inputs_are_one_language_each(documents):
    for side, folder in enumerate(("first", "second")):
        Path(folder).mkdir()
        for k, names in enumerate(TRUE_PAIRS):
            (documents / names[1 - side]).rename(Path(folder, f"{(k + side) % 5}.txt"))
    assert main(["corpus", "first", "second", "-o", "out", "-q"]) == 0
    assert paired() == [[f"first/{k}.txt", f"second/{(k + 1) % 5}.txt"] for k in range(5)]
    with pytest.raises(InputError, match="must lie apart"):
        build_corpus("first", "new", targets="first")


def test_a_linked_and_an_unreadable_folder_are_named_and_stop_nothing(documents, monkeypatch):
    (documents / "locked").mkdir()
    try:
        (documents / "link").symlink_to(documents.resolve(), target_is_directory=True)
    except OSError:
        pytest.skip("this user cannot make links")
    scandir = os.scandir

    def refuse(path):  # Permissions do not stop an administrator.
        if os.fspath(path).endswith("locked"):
            raise PermissionError(13, "Permission denied")
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refuse)
    notes = "\n".join(build_corpus("docs", "out").notes)
    assert (
        "link: passed over, as it is a link" in notes and "locked: passed over, as it cannot be read" in notes
    )
    assert paired() == TRUE_PAIRS


def test_a_weak_document_pair_lowers_the_scores_of_its_sentences(monkeypatch):
    build_corpus("docs", "sure")
    monkeypatch.setattr(Rounds, "probabilities", lambda rounds: np.full(len(rounds.chosen), 0.75))
    build_corpus("docs", "out")
    sure = {row[0]: float(row[2]) for row in table("corpus.tsv", "sure")}
    assert [float(row[2]) for row in table("corpus.tsv")] == pytest.approx(
        [0.75 * sure[row[0]] for row in table("corpus.tsv")], abs=0.002
    )
    assert len(table("corpus.tsv")) > 30


def test_versions_of_a_page_do_not_weaken_each_other(documents):
    for name, word in (("82d4.txt", "knead"), ("0b6c.txt", "amases")):
        (documents / f"print-{name}").write_text(
            (documents / name).read_text("utf-8").replace(word, "x"), "utf-8"
        )
    build_corpus("docs", "out")
    assert all(float(row[2]) > 0.99 for row in table("pairs.tsv") if all(row[:2]))


def test_real_web_pages_under_meaningless_names_give_their_sentence_pairs():
    stems = ("pr01", "ch03", "ch06", "ch08", "apa")
    pages = [
        Path(f"/usr/share/debian-reference/{stem}.{code}.html") for stem in stems for code in ("en", "es")
    ]
    if not all(page.exists() for page in pages):
        pytest.skip("needs debian-reference-en and debian-reference-es")
    names = [f"{k * 7919 % 101:03}" for k in range(len(pages))]
    Path("site").mkdir()
    for page, name in zip(pages, names, strict=True):
        shutil.copy(page, Path("site", name))
    corpus = build_corpus("site", "out")
    assert paired() == sorted(map(list, zip(names[::2], names[1::2], strict=True)))
    assert corpus.counts["kept_pairs"] > 500
    assert ["system", "sistema"] in [row[:2] for row in table("lexicon.tsv")]
    assert "<p>" not in Path(corpus.paths[0]).read_text("utf-8")
