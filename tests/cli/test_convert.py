import json

import pytest

from paralign.cli import main


@pytest.fixture
def story(examples):
    return [str(examples / f"story.{name}") for name in ("gold", "en.txt", "es.txt")]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_gold_survives_a_trip_through_every_index_format(story, examples, tmp_path):
    assert main(["convert", *story, "-o", "a.jsonl"]) == 0
    for given, made in [("a.jsonl", "a.ladder"), ("a.ladder", "a.champollion"), ("a.champollion", "a.beads")]:
        assert main(["convert", given, "-o", made]) == 0
    assert (tmp_path / "a.beads").read_bytes() == (examples / "story.gold").read_bytes()


@pytest.mark.parametrize("middle", ["a.tsv", "a.jsonl"])
def test_formats_with_text_convert_without_the_texts(story, tmp_path, middle):
    languages = ["--source-lang", "en", "--target-lang", "es"]
    assert main(["convert", story[0], "-o", middle, "--header", *story[1:]]) == 0
    assert main(["convert", middle, "-o", "later.tmx", *languages]) == 0
    assert main(["convert", *story, "-o", "direct.tmx", *languages]) == 0
    assert (tmp_path / "later.tmx").read_bytes() == (tmp_path / "direct.tmx").read_bytes()


def test_pairs_are_filtered_by_score(tmp_path, capsys):
    (tmp_path / "a").write_text("Source\tTarget\tSCORE \na\tb\t0.9\nc\td\t0.899\n")
    assert main(["convert", "a", "--min-score", "0.9", "--format", "jsonl"]) == 0
    assert json.loads(capsys.readouterr().out)["source"] == "a"


def test_an_empty_alignment_converts_with_a_warning(tmp_path, capsys):
    (tmp_path / "a").touch()
    assert main(["convert", "a"]) == 0
    assert capsys.readouterr() == ("", "paralign: warning: a: is empty\n")


def test_a_filter_that_has_no_scores_to_go_by_says_so(story, capsys):
    assert main(["convert", story[0], "--min-score", "0.9", "--format", "beads"]) == 0
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == 39
    assert "no score" in err


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        (["a.beads"], "a.beads: holds only sentence numbers"),
        (["a.beads", "out.tsv"], "both SOURCE and TARGET"),
        (["a.beads", "a.src", "a.tsv"], "a.src: has 1 sentences, but the alignment needs 2"),
        (["a.beads", "a.src", "a.tsv", "-o", "a.moses"], "a.src: is an input"),
        (["a.tsv", "--format", "beads"], "a.tsv: tsv has no sentence numbers"),
        (["a.tsv", "--one-to-one"], "--one-to-one needs"),
        (["missing"], "missing: "),
    ],
)
def test_what_cannot_be_converted_is_refused_with_the_reason(tmp_path, capsys, argv, message):
    for name, content in {"a.beads": "[0, 1]:[0]\n", "a.src": "One.\n", "a.tsv": "a\tb\n"}.items():
        (tmp_path / name).write_text(content)
    assert main(["convert", *argv]) == 1
    assert message in capsys.readouterr().err
