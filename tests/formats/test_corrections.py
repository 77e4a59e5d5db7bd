"""``align --anchors`` with a file as the editor saves it. The browser's tests make such files for real."""

import json

import pytest

from paralign.cli import main


@pytest.fixture
def story(examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language in ("en", "es"):
        (tmp_path / language).write_bytes((examples / f"story.{language}.txt").read_bytes())
    return [(tmp_path / language).read_text("utf-8").splitlines() for language in ("en", "es")]


def row(source, target, checked=True):
    record = {"checked": checked, "version": 1, "source_sentences": source, "target_sentences": target}
    return record | {
        "source": " ".join(x["text"] for x in source),
        "target": " ".join(x["text"] for x in target),
    }


def whole(lines, *numbers):
    return [{"text": lines[k], "indices": [k]} for k in numbers]


def realigned(rows, *options, output="again.jsonl"):
    with open("saved.jsonl", "w") as file:
        file.writelines(json.dumps(record) + "\n" for record in rows)
    assert main(["align", "en", "es", "--anchors", "saved.jsonl", "-o", output, *options]) == 0
    with open(output, encoding="utf-8") as file:
        return [json.loads(line) if output.endswith("jsonl") else line.strip() for line in file]


def checked(records):
    return [(x["source"], x["target"], x["score"]) for x in records if x["checked"]]


@pytest.mark.parametrize(
    "option", ["--method=default", "--reorder", "--method=length", "--method=coefficients"]
)
def test_checked_rows_are_kept_however_odd_and_each_sentence_comes_once(story, option):
    en, es = story
    rows = [
        row(whole(en, 0), []),
        row(whole(en, 3, 4, 5, 6, 7, 8, 9, 10), whole(es, 3)),
        row(whole(en, 12), whole(es, 30)),
        row(whole(en, 14, 16), whole(es, 13)),
        row(whole(en, 20), whole(es, 19)),
        row(whole(en, 21), whole(es, 20)),
    ]
    records = realigned(rows, option)
    assert checked(records) == [(x["source"], x["target"], 1) for x in rows]
    for side, lines in (("source", en), ("target", es)):
        assert sorted(k for x in records for k in x[f"{side}_indices"]) == list(range(len(lines)))


def test_cuts_and_corrections_outlive_a_second_round_and_a_changed_text(story, tmp_path, capsys):
    en, es = story
    start, end = en[1].split(", ")
    parts = [
        {"text": start + ",", "indices": [1], "part": "0", "original": en[1]},
        {"text": end + "!", "indices": [1], "part": "1", "original": ""},
    ]
    rows = [row(whole(en, 0), whole(es, 0), False), row(parts[:1], whole(es, 1)), row(parts[1:], [])]
    rows.append(row([{"text": "Nobody saw.", "indices": [2], "original": en[2]}], whole(es, 2), False))
    first = realigned(rows)
    assert [x["source"] for x in first[1:4]] == [start + ",", end + "!", "Nobody saw."]
    assert realigned(rows, output="a.beads")[1:3] == ["[1]:[1]:1.000", f"[2]:[2]:{first[3]['score']:.3f}"]
    assert "share a cut sentence: 1" in capsys.readouterr().err

    # The text gains two lines, and two of its sentences now share one.
    (tmp_path / "en").write_text("\n".join(["New.", "", en[0], f"{en[1]} {en[2]}", *en[3:]]), "utf-8")
    second = realigned(first, "--input", "lines")
    assert checked(second) == checked(first) == checked(realigned(second, "--input", "lines"))
    assert [x["source_indices"] for x in second if x["checked"]] == [[3], [3]]


def test_a_row_that_was_checked_and_corrected_in_the_file_itself_is_kept(story, tmp_path):
    assert main(["align", "en", "es", "-o", "a.jsonl"]) == 0
    rows = list(map(json.loads, (tmp_path / "a.jsonl").read_text("utf-8").splitlines()))
    rows[5] |= {"checked": True, "source": "Quite another text."}
    assert checked(realigned(rows)) == [("Quite another text.", rows[5]["target"], 1)]


def test_rows_of_other_texts_and_half_a_cut_sentence_are_refused(story, capsys):
    en, es = story
    half = {"text": "The", "indices": [0], "part": "0", "original": en[0]}
    for source, message in ((whole(es, 0), "is not at its place in en"), ([half], "other part")):
        with pytest.raises(AssertionError):
            realigned([row(source, whole(es, 0))])
        assert message in capsys.readouterr().err.splitlines()[-1]


def test_edits_that_were_not_checked_are_warned_of(story, capsys):
    realigned([row(whole(story[0], 0), [], False) | {"edited": True}])
    errors = capsys.readouterr().err
    assert "no row is checked" in errors
    assert "not checked, and are aligned again: 1" in errors


def test_a_file_that_the_first_editor_saved_is_still_read(examples, tmp_path):
    saved = str(examples.parent / "tests" / "fixtures" / "corrected-1.jsonl")
    texts = [str(examples / f"story-wrapped.{language}.txt") for language in ("en", "es")]
    for command in (["convert", saved], ["align", *texts, "--anchors", saved]):
        assert main([*command, "-o", str(tmp_path / "a.tsv")]) == 0
        assert (tmp_path / "a.tsv").read_text("utf-8").splitlines()[2:4] == [
            "Nobody noticed until midday.\tNadie se dio cuenta hasta el mediodía.\t1.000",
            "The fishermen went by the tide.\tLos pescadores se guiaban por la marea\t1.000",
        ]


def test_the_rows_beside_a_checked_one_are_aligned_around_it(story):
    en, es = story
    # Left to itself the aligner joins the sentences 3 and 4 of the source.
    records = realigned([row(whole(en, 3), whole(es, 3)), row(whole(en, 8), [])])
    sides = [(x["source_indices"], x["target_indices"]) for x in records]
    assert sides[:4] == [([k], [k]) for k in range(4)]
    assert all(x["score"] > 0 for x in records)
