from pathlib import Path

import pytest

from paralign.cli import main

KEPT = ' The "old"\u2028house. \tDas alte Haus.\t"0,90"\tpage 1\nYes.\tJa.\n'
TABLE = KEPT + "Cat\tKatze\t0.100\n\nno tab\nHome\thome\t1\n\tAllein\t1\nYes.\tJa.\n"


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.tsv").write_bytes(TABLE.encode())


def test_kept_rows_are_unchanged_and_the_rest_end_in_their_reason(capsys):
    assert main(["filter", "in.tsv", "--rejected", "rest.tsv"]) == 0
    out, err = capsys.readouterr()
    assert out == KEPT
    assert "kept 2 of 7 pairs; columns 1; empty 1; score 1; copy 1; duplicate 1" in err
    assert Path("rest.tsv").read_bytes().decode().split("\n") == [
        "Cat\tKatze\t0.100\tscore",
        "no tab\t\t\tcolumns",
        "Home\thome\t1\tcopy",
        "\tAllein\t1\tempty",
        "Yes.\tJa.\t\tduplicate",
        "",
    ]


def test_options_switch_and_tune_the_rules(capsys):
    options = "--skip copy,empty --skip duplicate --min-score 0 --max-words 2 --lowercase -q"
    assert main(["filter", "in.tsv", *options.split()]) == 0
    assert capsys.readouterr() == ("yes.\tja.\ncat\tkatze\t0.100\nhome\thome\t1\nyes.\tja.\n", "")


def test_a_windows_file_with_a_header_reads_the_same(capsys):
    Path("in.tsv").write_bytes(f"Source\tTarget\tScore\n{TABLE}".replace("\n", "\r\n").encode("utf-16"))
    assert main(["filter", "in.tsv", "--header"]) == 0
    assert capsys.readouterr().out == f"source\ttarget\tscore\n{KEPT}"


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("a,b\nc,d\n", [], "in.tsv: no line has a tab"),
        ("a\tb\t1\nc\td\te\n", [], "in.tsv: line 2: the third column, 'e', is not a score"),
        ("a\tb\n", ["--rejected", "in.tsv"], "in.tsv: is an input"),
        ("a\tb\n", ["--rejected", "./out.tsv"], "two outputs"),
    ],
)
def test_bad_input_is_named_and_leaves_no_output(capsys, text, arguments, message):
    Path("in.tsv").write_text(text)
    assert main(["filter", "in.tsv", "-o", "out.tsv", *arguments]) == 1
    assert message in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["in.tsv"]


@pytest.mark.parametrize("columns", [["--columns", "3,4,5"], ["--columns", "3,4", "--header"], []])
def test_other_columns_and_their_header_pass_through(capsys, columns):
    header = "src_url\ttrg_url\tsrc_text\ttrg_text\thunalign_score"
    good, weak = "u\tv\tIt rains.\tEs regnet.\t0.9", "u\tv\tWe left.\tWir gingen.\t0.1"
    Path("in.tsv").write_text("\n".join([header, good, weak, "u\tv\tshort"]))
    assert main(["filter", "in.tsv", *columns, "--rejected", "rest.tsv"]) == 0
    assert capsys.readouterr().out.splitlines() == [header, good] + [weak] * ("3,4,5" not in columns)
    rest = Path("rest.tsv").read_text().splitlines()
    assert rest[0] == f"{header}\treason" and rest[-1].endswith("\tcolumns")


@pytest.mark.parametrize(("columns", "status"), [("1", 2), ("1,1", 2), ("0,1", 2), ("a,b", 2), ("8,9", 1)])
def test_impossible_columns_are_refused(columns, status):
    assert main(["filter", "in.tsv", "--columns", columns]) == status
