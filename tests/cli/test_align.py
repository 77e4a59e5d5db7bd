import json
import re
import subprocess
import sys

import pytest

from paralign.cli import main
from paralign.evaluation import evaluate
from paralign.formats import FORMATS
from paralign.sentences.engine import METHODS


@pytest.fixture
def story(examples):
    return [str(examples / f"story.{code}.txt") for code in ("en", "es")]


@pytest.fixture
def wrapped(examples):
    return [str(examples / f"story-wrapped.{code}.txt") for code in ("en", "es")]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lines_of(path):
    with open(path, encoding="utf-8") as file:
        return file.read().splitlines()


def test_the_example_is_aligned_nearly_as_its_gold(story, examples):
    assert main(["align", *story, "-o", "story.beads"]) == 0
    assert evaluate(examples / "story.gold", "story.beads").strict.f1 > 0.9


@pytest.mark.parametrize("texts", ["story", "wrapped"])
def test_no_text_is_lost_or_changed(request, story, capsys, texts):
    assert main(["align", *request.getfixturevalue(texts)]) == 0
    rows = [line.split("\t") for line in capsys.readouterr().out.splitlines()]
    for side in (0, 1):
        assert " ".join(row[side] for row in rows if row[side]) == " ".join(lines_of(story[side]))


def test_the_closing_line_sums_up_and_quiet_silences_it(story, capsys):
    assert main(["align", *story]) == 0
    out, err = capsys.readouterr()
    closing = r"paralign: (\d+) beads, ([\d.]+)% of sentences unaligned, mean probability ([\d.]+)"
    n_beads, _, mean = re.fullmatch(closing, err.splitlines()[-1]).groups()
    scores = [float(line.split("\t")[2]) for line in out.splitlines()]
    assert (int(n_beads), float(mean)) == (len(scores), pytest.approx(sum(scores) / len(scores), abs=0.006))
    assert main(["align", *story, "--quiet"]) == 0
    assert capsys.readouterr() == (out, "")


def test_an_empty_text_leaves_the_other_unaligned(story, tmp_path, capsys):
    (tmp_path / "empty").touch()
    assert main(["align", story[0], "empty"]) == 0
    assert "42 beads, 100.0% of sentences unaligned" in capsys.readouterr().err


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_is_chosen_by_its_extension(story, tmp_path, format):
    languages = ["--source-lang", "en", "--target-lang", "es"]
    assert main(["align", *story, "-o", f"a.{format}", *languages]) == 0
    assert main(["align", *story, "-o", "b", "--format", format, *languages]) == 0
    by_name, by_option = (
        [path.read_bytes() for path in sorted(tmp_path.glob(f"{stem}*")) if path.name not in ("a.xces", "b")]
        if format == "xces"  # Its file of links names the files beside it.
        else sorted(tmp_path.glob(f"{stem}*"))[0].read_bytes()
        for stem in "ab"
    )
    assert by_name
    assert by_name[:4] == by_option[:4] if format == "xlsx" else by_name == by_option


@pytest.mark.parametrize("method", METHODS)
def test_every_method_can_be_written(story, capsys, method):
    assert main(["align", *story, "--method", method, "--format", "jsonl"]) == 0
    assert json.loads(capsys.readouterr().out.splitlines()[0])["target"] == "El reloj de Puerto Alba"


def test_index_formats_count_lines_even_of_running_text(wrapped, capsys):
    assert main(["align", *wrapped, "--format", "ladder"]) == 0
    last_rung = capsys.readouterr().out.splitlines()[-1].split("\t")
    assert last_rung[:2] == [str(len(lines_of(path))) for path in wrapped]


@pytest.mark.parametrize("option", [["--max-bead", "1"], ["--one-to-one"]])
def test_merges_can_be_switched_off(story, capsys, option):
    assert main(["align", *story, "--format", "beads", *option]) == 0
    out = capsys.readouterr().out
    assert out.startswith("[0]:[0]")
    assert "," not in out


def test_anchors_are_obeyed_even_against_the_evidence(story, tmp_path, capsys):
    (tmp_path / "pins").write_text('15\t"ocupaba toda"\n')
    assert main(["align", *story, "--format", "champollion", "--anchors", "pins"]) == 0
    assert re.search(r"\b15\b.* <=> .*\b15\b", capsys.readouterr().out)


def test_each_side_can_have_its_own_encoding(story, tmp_path, capsys):
    (tmp_path / "es").write_text("\n".join(lines_of(story[1])), encoding="mac-roman")
    assert main(["align", *story, "-q"]) == 0
    expected = capsys.readouterr()
    assert main(["align", story[0], "es", "-q", "--encoding", "auto,mac-roman"]) == 0
    assert capsys.readouterr() == expected


def test_a_saved_model_and_a_dictionary_are_used(story, tmp_path, capsys):
    (tmp_path / "words.tsv").write_text("clock\treloj\nzebra\tcebra\n")
    assert main(["align", *story, "--dict", "words.tsv", "--save-model", "model"]) == 0
    assert "occur" in capsys.readouterr().err
    assert main(["align", *story, "--passes", "1"]) == 0
    without_model = capsys.readouterr().out
    assert main(["align", *story, "--passes", "1", "--model", "model"]) == 0
    assert capsys.readouterr().out != without_model


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        (["a", "missing"], "missing: "),
        (["a", "a", "--dict", "missing"], "missing: "),
        (["a", "a", "--model", "a"], "a: "),
        (["-", "-"], "standard input"),
        (["a", "a", "-o", "./a"], "./a: is an input"),
        (["a", "a", "--save-model", "a"], "a: is an input"),
        (["a", "a", "-o", "b", "--save-model", "./b"], "./b: is named for two outputs"),
        # These are found before the texts are read, and so before any long work.
        (["missing", "missing", "-o", "b.tmx"], "tmx needs --source-lang"),
        (["missing", "missing", "-o", "nowhere/b.tsv"], "nowhere/b.tsv: cannot write"),
    ],
)
def test_a_file_that_cannot_be_used_gets_one_line_and_status_1(tmp_path, capsys, argv, message):
    (tmp_path / "a").write_text("One.\n")
    assert main(["align", *argv, "--quiet"]) == 1
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert err.startswith(f"paralign: {message}")
    assert (tmp_path / "a").read_text() == "One.\n"


def test_plain_lines_are_aligned_without_slow_imports(story):
    names = "numpy dataclasses inspect typing pathlib logging json tempfile shutil threading tqdm"
    slow = names.split()
    script = (
        f"import sys; [sys.modules.pop(name, None) for name in {slow}]; from paralign.cli import main;"
        f"main(['align', *{story}, '-o', 'a.tsv']); print([name for name in {slow} if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"
