"""paralign-hunalign keeps the promises that hunalign's callers rely on."""

import os
import re
import shutil
import subprocess
import sys
from itertools import pairwise

import pytest

from paralign.batch.groups import GroupSizes
from paralign.cli.hunalign import main


@pytest.fixture
def story(examples):
    return [(examples / f"story.{code}.txt").read_text("utf-8").splitlines() for code in ("en", "es")]


@pytest.fixture
def folder(tmp_path, monkeypatch, story):
    """The working folder, with an empty dictionary and a story whose translation lacks four lines."""
    monkeypatch.chdir(tmp_path)
    write("dic", [])
    write("en", story[0])
    write("es", story[1][:20] + story[1][24:])
    return tmp_path


@pytest.fixture
def run(folder, capsysbinary):
    """Runs a command line that must end with `status`, and gives its rows and its standard error."""

    def run(line, status=0):
        assert main(line.split()) == status
        output, errors = capsysbinary.readouterr()
        return rows_of(output), errors.decode()

    return run


def write(name, lines, encoding="utf-8"):
    with open(name, "wb") as stream:
        stream.write("".join(line + "\n" for line in lines).encode(encoding))


def rows_of(output):
    assert output.endswith(b"\n") or not output
    return [line.split(b"\t") for line in output.split(b"\n")[:-1]]


def rungs_of(rows):
    return [(int(i), int(j)) for i, j, _ in rows]


def sizes(folder):
    return tuple((folder / name).read_bytes().count(b"\n") for name in ("en", "es"))


def side(rows, column):
    return [line for row in rows if row[column] for line in row[column].split(b" ~~~ ")]


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "-realign -thresh=0",
        "-thresh=500",
        "-ppthresh=500",
        "-headerthresh=500",
        "-topothresh=100",
        "-cautious",
    ],
)
def test_a_ladder_has_three_fields_and_runs_from_zero_to_the_line_counts(run, folder, flags):
    rows, _ = run(f"{flags} dic en es")
    rungs = rungs_of(rows)
    assert (rungs[0], rungs[-1]) == ((0, 0), sizes(folder))
    assert all(i <= k and j <= m and (i, j) != (k, m) for (i, j), (k, m) in pairwise(rungs))
    assert all(-0.3 <= float(score) <= 1 for *_, score in rows)


@pytest.mark.parametrize("flags", ["", "-realign -thresh=0"])
def test_a_bead_scores_exactly_minus_point_three_if_and_only_if_a_side_is_empty(run, flags):
    rows, _ = run(f"{flags} dic en es")
    is_omission = [i == k or j == m for (i, j), (k, m) in pairwise(rungs_of(rows))]
    assert any(is_omission)
    assert [score == b"-0.3" for *_, score in rows] == [*is_omission, False]


def test_flags_may_stand_anywhere_and_take_their_number_either_way(run):
    assert run("dic -thresh50 en -text es -utf")[0] == run("-text -thresh=50 -onebyteencoding dic en es")[0]
    assert run("-thresh50 dic en es")[0] != run("dic en es")[0] == run("-thresh-50 dic en es")[0]


def test_an_empty_dictionary_may_be_a_blank_line_or_the_null_device(run):
    write("blank", [""])
    assert run("dic en es") == run("blank en es") == run(f"{os.devnull} en es")


def test_dictionary_entries_have_the_target_first(run):
    write("words", ["gato @ cat", "mar @ sea", "isla @ island", "perro @ dog"])
    write("a", ["the cat", "the sea"])
    write("b", ["el gato", "el mar"])
    _, errors = run("words a b")
    assert "4 entries read, 2 occur" in errors
    assert "reverse" not in errors and "round" not in errors


@pytest.mark.parametrize("flags", ["", "-thresh=60"])
def test_a_paragraph_mark_pairs_only_with_another_or_with_nothing(run, story, flags):
    en, es = story
    write("en", ["<p>", en[0], "<p>", "<p>", *en[1:9], "", "<p>", *en[9:], "<p>"])
    write("es", ["<p>", es[0], "", *es[1:4], " <p>\r", *es[4:], "", "<p>"])
    rows, _ = run(f"-text {flags} dic en es")
    marked = [(source.strip(), target.strip()) for source, target, _ in rows if b"<p>" in source + target]
    assert set(marked) == {(b"<p>", b"<p>"), (b"<p>", b""), (b"", b"<p>")}
    assert (side(marked, 0).count(b"<p>"), side(marked, 1).count(b"<p>")) == (5, 3)


def test_text_output_holds_every_line_once_with_tildes_between(run, folder):
    rows, _ = run("-text dic en es")
    assert any(b" ~~~ " in source + target for source, target, _ in rows)
    assert [side(rows, 0), side(rows, 1)] == [(folder / n).read_bytes().splitlines() for n in ("en", "es")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "mac-roman", "gb18030", "mixed"])
def test_text_passes_through_byte_for_byte(run, folder, story, encoding):
    lines = [line.replace(" ", "  ", 1) + " " for line in story[1]]
    if encoding == "mixed":
        content = "\n".join(lines).encode().replace(b"la ", b"l\xff\x81\x85\x0c ", 3)
    else:
        content = "\n".join(lines).encode(encoding, "replace")
    (folder / "es").write_bytes(content)
    assert side(run("-text dic en es")[0], 1) == content.split(b"\n")


def test_utf16_comes_out_as_utf8(run, story):
    write("es", story[1], "utf-16")
    assert side(run("-text dic en es")[0], 1) == [line.encode() for line in story[1]]


def test_tabs_and_carriage_returns_never_break_a_row(run, folder):
    (folder / "en").write_bytes("a\tb 1\r\nc\rd\u2028e 22\r\n".encode())
    (folder / "es").write_bytes(b"a b 1\nc d e 22")
    rows, _ = run("-text dic en es")
    assert [row[:2] for row in rows] == [[b"a b 1", b"a b 1"], ["c d\u2028e 22".encode(), b"c d e 22"]]


def test_lines_may_end_with_a_carriage_return_alone(run, folder):
    expected = run("-text dic en es")[0]
    (folder / "es").write_bytes((folder / "es").read_bytes().replace(b"\n", b"\r"))
    assert run("-text dic en es")[0] == expected


def test_bisent_prints_the_one_to_one_beads_and_cautious_those_between_two_others(run):
    rungs = rungs_of(run("dic en es")[0])
    simple = [(k, m) == (i + 1, j + 1) for (i, j), (k, m) in pairwise(rungs)]
    assert rungs_of(run("-bisent dic en es")[0]) == [rungs[k] for k in range(len(simple)) if simple[k]]
    flanked = [rungs[k] for k in range(len(simple)) if all(simple[max(k - 1, 0) : k + 2])]
    assert rungs_of(run("-bisent -cautious dic en es")[0]) == flanked


def test_a_higher_threshold_keeps_fewer_bisentences_and_better_ones(run):
    kept = [run(f"-bisent -thresh={n} dic en es")[0] for n in (0, 50, 100)]
    assert len(kept[0]) > len(kept[1]) > len(kept[2])
    assert min(float(score) for *_, score in kept[1]) >= 0.5


def test_hand_reports_precision_and_recall(run):
    rungs = rungs_of(run("dic en es")[0])
    write("hand", [f"{i}\t{j}" for i, j in rungs[:-2]])
    n = len(rungs)
    report = f"2 misaligned out of {n - 2} correct items, {n} bets.\nPrecision: {(n - 2) / n:g}, Recall: 1\n"
    assert report in run("-hand=hand dic en es")[1]
    assert "Recall: 1\n" in run("-hand=hand -bisent dic en es")[1]


def test_autodict_saves_a_dictionary_with_the_target_first(run, folder, story):
    assert run("-realign -autodict=learned dic en es")[0] == run("-realign dic en es")[0]
    entries = [line.split(" @ ") for line in (folder / "learned").read_text("utf-8").splitlines()]
    en, es = (" ".join(lines).lower() for lines in story)
    assert entries and all(target.lower() in es and source.lower() in en for target, source in entries)
    run("learned en es")


def test_quality_is_the_last_line_and_is_lower_for_unrelated_texts(run, story):
    write("other", story[1][::-1])
    good, bad = (re.search(r"^Quality (\S+)\n\Z", run(f"dic en {n}")[1], re.M)[1] for n in ("es", "other"))
    assert 1 >= float(good) > float(bad)


@pytest.mark.parametrize("group_bytes", [1, 1 << 20])
def test_batch_writes_each_output_and_its_quality(run, folder, monkeypatch, group_bytes):
    monkeypatch.setattr(GroupSizes, "together", group_bytes)
    (folder / "jobs").write_text("en\tes\tone\n\nes\ten\ttwo")
    rows, errors = run("dic -batch jobs")
    assert not rows
    assert re.findall(r"^Quality\t(\w+)\t[\d.]+$", errors, re.M) == ["one", "two"]
    assert rungs_of(rows_of((folder / "two").read_bytes()))[-1] == sizes(folder)[::-1]


def test_a_failed_job_is_named_and_the_others_finish(run, folder):
    write("jobs", ["absent\tes\tone", "en\tes\tnowhere/two", "en\tes\tthree", "en\tes\tes"])
    before = (folder / "es").read_bytes()
    _, errors = run("-batch dic jobs", status=1)
    assert re.findall(r"^Align failed for (\S+)$", errors, re.M) == ["one", "nowhere/two", "es"]
    assert "absent" in errors and (folder / "three").exists() and not (folder / "one").exists()
    assert (folder / "es").read_bytes() == before


@pytest.mark.parametrize("n_lines", [0, 1, 2])
def test_texts_of_very_unequal_size_get_a_ladder(run, folder, story, n_lines):
    write("es", story[1][:n_lines])
    assert rungs_of(run("dic en es")[0])[-1] == sizes(folder)


def test_two_empty_files_give_one_rung(run):
    assert rungs_of(run("dic dic dic")[0]) == [(0, 0)]


@pytest.mark.parametrize("line", ["absent en es", "dic absent es", "dic en absent", "-hand=absent dic en es"])
def test_a_missing_file_is_named_in_one_line(run, line):
    rows, errors = run(line, status=1)
    assert not rows and errors.count("\n") == 1 and "absent" in errors


@pytest.mark.parametrize(
    "line",
    [
        "dic en",
        "-batch dic en es",
        "-fast dic en es",
        "-thresh 50 dic en es",
        "-handfile dic en es",
        "dic - -",
    ],
)
def test_a_wrong_command_line_gets_one_line_and_status_two(run, line):
    rows, errors = run(line, status=2)
    assert not rows and errors.count("\n") == 1


def test_the_process_imports_nothing_slow_that_the_aligner_does_not(folder):
    program = (
        "import sys, paralign.sentences.aligner; before = set(sys.modules);"
        "from paralign.cli.hunalign import main; main(); print(*set(sys.modules) - before)"
    )
    command = [sys.executable, "-c", program, "-realign", "dic", "en", "es"]
    imported = subprocess.check_output(command, text=True).splitlines()[-1].split()
    assert "paralign.cli.hunalign" in imported
    assert not {"argparse", "chardet", "dataclasses", "json", "numpy", "pathlib", "typing"} & set(imported)


@pytest.mark.parametrize(
    "flags",
    [
        *(
            "",
            "-text",
            "-bisent",
            "-bisent -text",
            "-cautious",
            "-bisent -cautious",
            "-utf",
            "-onebyteencoding",
        ),
        *("-realign -thresh=0", "-thresh=30", "-text -thresh=30", "-bisent -thresh=30", "-ppthresh=30"),
        *("-headerthresh=100", "-topothresh=30", "-hand=hand"),
    ],
)
def test_the_output_has_the_structure_of_the_real_program(run, flags):
    program = os.environ.get("HUNALIGN") or shutil.which("hunalign")
    if not program:
        pytest.skip("hunalign is neither on the path nor named by HUNALIGN")
    write("hand", ["0 0", "1 1"])
    line = f"{flags} dic en es"
    real = subprocess.run([program, *line.split()], capture_output=True, check=True)
    # It reads one more, empty, line after the last line feed, and prints that bead too.
    theirs = [row for row in rows_of(real.stdout) if row[:2] != [b"", b""]]
    ours, errors = run(line)
    assert {len(row) for row in ours} == {len(row) for row in theirs} == {3}
    assert all(re.fullmatch(rb"-?[\d.]+", row[2]) for row in ours)
    if "-bisent" not in flags and "-text" in flags:
        assert [side(ours, 0), side(ours, 1)] == [side(theirs, 0), side(theirs, 1)]
    elif "-bisent" not in flags:
        assert rungs_of(ours)[0] == rungs_of(theirs)[0]
    if "thresh" not in flags:
        shared = {tuple(row[:2]) for row in ours} & {tuple(row[:2]) for row in theirs}
        assert len(shared) > len(theirs) / 2
    wanted = r"^(?:Quality|\d+ misaligned|Precision).*"
    reports = [re.findall(wanted, text, re.M) for text in (errors, real.stderr.decode())]
    ours_said, theirs_said = ([re.sub(r"-?[\d.]*\d", "N", line) for line in report] for report in reports)
    assert ours_said == theirs_said


def test_the_flags_of_hunaligns_dictionary_building_change_nothing():
    from paralign.cli.hunalign_flags import Flags

    flags = Flags(["-minscorefordictbuild=30", "-mincooccfordictbuild=3", "null.dic", "a", "b"])
    assert (flags.thresholds, flags.paths) == ({}, ["null.dic", "a", "b"])
