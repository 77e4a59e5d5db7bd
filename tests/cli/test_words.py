"""The commands anchors, cognates and lexicon."""

from pathlib import Path

import pytest

from paralign.cli import main
from paralign.lexicon.dictionary import read_dictionary


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def story(examples):
    return [str(examples / f"story.{side}.txt") for side in ("en", "es")]


@pytest.fixture
def table(capsys):
    def run(*argv):
        assert main(argv) == 0
        return [line.split("\t") for line in capsys.readouterr().out.splitlines()]

    return run


def write(name, text, encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def test_anchors_are_offsets_into_the_decoded_text(table):
    source, target = write("a", "É\r\nem 1998 Lisboa", "utf-16"), write("b", "in 1998\tLisboa", "utf-8-sig")
    assert table("anchors", source, target, "--header") == [
        ["source_start", "source_end", "target_start", "target_end", "source", "target"],
        ["6", "10", "3", "7", "1998", "1998"],
        ["11", "17", "8", "14", "Lisboa", "Lisboa"],
    ]


def test_cognates_learning_and_a_dictionary_each_add_anchors(table, story):
    n_plain = len(table("anchors", *story))
    for option in (["--cognates"], ["--learn"], ["--dict", write("d.tsv", "clock\treloj\n")]):
        assert len(table("anchors", *story, *option)) > n_plain


def test_cognates_are_listed_best_first(table, story):
    rows = table("cognates", *story)
    values = [float(value) for _, value, _, _ in rows]
    assert values == sorted(values, reverse=True)
    assert values[-1] > 0
    assert all(4 <= len(sequence) <= 7 for sequence, *_ in rows)


@pytest.mark.parametrize("command", ["anchors", "cognates", "lexicon"])
def test_empty_texts_give_no_rows_and_inputs_are_not_overwritten(table, command):
    assert table(command, write("a", ""), write("b", "")) == []
    assert main([command, "a", "b", "-o", "b"]) == 1


def test_a_job_list_counts_over_all_its_documents(table, story):
    once = {tuple(row[:2]): int(row[3]) for row in table("lexicon", *story)}
    jobs = write("jobs", 2 * ("\t".join(story) + "\n"))
    twice = {tuple(row[:2]): int(row[3]) for row in table("lexicon", "--jobs", jobs)}
    assert twice["clock", "reloj"] > once["clock", "reloj"] > 3


def test_aligned_lines_may_be_two_files_or_two_columns(table):
    pairs = [("a dog", "un perro"), ("dog", "perro"), ("", "nada"), ("a cat", "un gato"), ("cat", "gato")] * 2
    source, target = (write(f"{k}.txt", "\n".join(pair[k] for pair in pairs)) for k in (0, 1))
    rows = table("lexicon", source, target, "--aligned")
    assert ["dog", "perro", "0.571", "4", "4", "4"] in rows
    assert (
        table("lexicon", write("p.tsv", "".join(f"{s}\t{t}\t0.9\n" for s, t in pairs)), "--aligned") == rows
    )
    assert table("lexicon", source, target, "--aligned", "--min-score", "0.6") == []


@pytest.mark.parametrize("name", ["words.tsv", "words.dic"])
def test_the_output_is_a_dictionary(table, story, name):
    assert main(["lexicon", *story, "-o", name]) == 0
    assert set(read_dictionary(name)) == {tuple(row[:2]) for row in table("lexicon", *story)}
    assert ("reloj @ clock\n" in Path(name).read_text("utf-8")) == name.endswith(".dic")


def test_segments_too_long_to_count_are_reported(capsys):
    assert main(["lexicon", write("a", "word " * 3000), write("b", "palabra"), "--aligned"]) == 0
    assert "left out for having over 10,000 characters: 1" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("argv", "status", "message"),
    [
        ([], 2, "either SOURCE and TARGET"),
        (["a"], 2, "--jobs"),
        (["a", "b", "--aligned", "--over", "anchors"], 2, "as they are"),
        (["a", "b", "--aligned"], 1, "b: ends after 1 lines, but a goes on"),
        (["a", "--aligned"], 1, "a: line 1: expected a source and a target"),
        (["a", "missing"], 1, "missing"),
    ],
)
def test_lexicon_names_a_mistake_in_one_line(capsys, argv, status, message):
    write("a", "one\ntwo\n")
    write("b", "uno\n")
    assert main(["lexicon", *argv]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
