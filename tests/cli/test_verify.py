import pytest
from articles import EXAMPLE_PAIRS
from clusters import LoopbackCluster

from paralign.cli import main


@pytest.fixture
def jobs(examples, tmp_path):
    sources, targets = (
        [examples / "collection" / f"{n}.txt" for n in side] for side in zip(*EXAMPLE_PAIRS, strict=True)
    )
    path = tmp_path / "jobs.tsv"
    path.write_text("".join(f"{s}\t{t}\n" for s in sources for t in targets), encoding="utf-8")
    return path


def run(jobs, *options):
    out = jobs.with_name("out.tsv")
    status = main(["verify", str(jobs), "-o", str(out), *options])
    return status, [line.split("\t") for line in out.read_text(encoding="utf-8").splitlines()]


def test_each_candidate_gets_a_verdict_a_score_and_four_bounds(jobs):
    status, (header, *rows) = run(jobs, "--header")
    assert status == 0 and len(header) == 8
    assert [row[2] for row in rows] == ["0" if k % 6 else "1" for k in range(25)]
    assert rows[0][4:] == ["0", "9", "0", "9"]


def test_a_missing_file_is_named_and_the_rest_is_done(jobs, capsys):
    jobs.write_text(jobs.read_text(encoding="utf-8").replace("82d4", "gone"), encoding="utf-8")
    status, rows = run(jobs, "--quiet")
    assert status == 1 and sum(row[2] == "1" for row in rows) == 4 and len(rows) == 25
    assert capsys.readouterr().err.count("gone.txt") == 1


def test_a_cluster_gives_the_same_as_local_cores(jobs, tmp_path):
    pytest.importorskip("distributed")
    jobs.write_text(jobs.read_text(encoding="utf-8") * 200, encoding="utf-8")
    with LoopbackCluster(tmp_path) as cluster:
        assert run(jobs, "--scheduler", cluster.address) == run(jobs)
