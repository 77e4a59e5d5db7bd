from pathlib import Path

import pytest
from translated import corpus

from paralign.cli import main

MACHINE = [k % 3 == 0 for k in range(24)]


def write(name, lines):
    Path(name).write_text("".join(f"{line}\n" for line in lines), "utf-8")


@pytest.fixture(autouse=True)
def jobs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for k, (source, target) in enumerate(corpus(MACHINE)):
        write(f"{k}.a", source)
        write(f"{k}.b", target)
    write("jobs", (f"{k}.a\t{k}.b" for k in range(len(MACHINE))))


def table(capsys, *arguments):
    assert main(["detect-mt", "jobs", "--header", *arguments]) == 0
    header, *rows = (line.split("\t") for line in capsys.readouterr().out.splitlines())
    return dict(zip(header, zip(*rows, strict=True), strict=True))


def test_each_job_has_a_row_with_its_score_and_parts(capsys):
    columns = table(capsys)
    assert " ".join(columns) == "source target score r_bleu order choice rule_based marks flagged"
    assert columns["target"] == tuple(f"{k}.b" for k in range(len(MACHINE)))
    assert [float(score) > 0 for score in columns["score"]] == MACHINE
    assert [flag == "1" for flag in columns["flagged"]] == MACHINE


def test_labels_may_cover_some_jobs_by_any_path(capsys):
    write("labels", (f"./{k}.a\t{k}.b\t{'Machine' if MACHINE[k] else 'human'}" for k in range(12)))
    assert [flag == "1" for flag in table(capsys, "--labels", "labels")["flagged"]] == MACHINE


def test_samples_fill_the_rule_based_column(capsys):
    for name, (_, target) in zip("mh", corpus([True, False], 1, 300), strict=True):
        write(name, target)
    columns = table(capsys, "--machine-text", "m", "--human-text", "h")
    assert [float(nats) > 0 for nats in columns["rule_based"]] == MACHINE


def test_web_pages_are_aligned_and_their_marks_are_read_before_the_markup_goes(capsys, examples):
    for language, head in (("en", ""), ("es", '<link rel="alternate machine-translated-from">')):
        lines = (examples / f"story.{language}.txt").read_text("utf-8").splitlines()
        write(f"{language}.html", [f"<html><head>{head}</head>", *(f"<p>{line}</p>" for line in lines)])
    write("jobs", ["en.html\tes.html", "0.a\t0.b"])
    columns = table(capsys)
    assert columns["marks"] == ("machine-translated-from", "")
    assert columns["flagged"] == ("1", "0")
    assert float(columns["order"][0]) > 0.5


@pytest.mark.parametrize(
    ("name", "lines", "arguments", "message"),
    [
        ("1.b", ["one line"], [], "1.a has 12 lines and 1.b has 1"),
        ("jobs", ["0.a\tabsent"], [], "absent: cannot read"),
        ("jobs", [], [], "jobs: lists no documents"),
        ("x", ["0.a\t0.b\tmaybe"], ["--labels", "x"], "x: the label of 0.b is 'maybe'"),
        ("x", ["0.a\t1.b\thuman"], ["--labels", "x"], "x: 0.a and 1.b are not one of the jobs"),
        ("x", ["0.a\t0.b\thuman"], ["--labels", "x"], "x: must label both"),
        ("x", [], ["--machine-text", "x", "--human-text", "0.b"], "x: has no text"),
        ("x", [], ["--machine-text", "0.b"], "go together"),
        ("x", [], ["--precision", "0.9"], "needs --labels"),
        ("x", [], ["-o", "3.b"], "3.b: is an input"),
    ],
)
def test_bad_input_gives_one_line_with_the_cause(capsys, name, lines, arguments, message):
    write(name, lines)
    assert main(["detect-mt", "jobs", *arguments]) == 1
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err
