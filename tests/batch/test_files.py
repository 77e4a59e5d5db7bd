import multiprocessing
import subprocess
import sys
import weakref
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest
from clusters import LoopbackCluster

from paralign import InputError
from paralign.batch import files as batch
from paralign.batch import groups
from paralign.batch.files import align_batch
from paralign.cli import main
from paralign.formats.writing import write_alignment
from paralign.sentences.aligner import Aligner
from paralign.sentences.engine import Engine
from paralign.sentences.model import Model
from paralign.sentences.pairs import Pair


@pytest.fixture
def texts(examples):
    """Twelve different cuts of the story."""
    story = [(examples / f"story.{side}.txt").read_text("utf-8").splitlines() for side in ("en", "es")]
    return [(story[0][k:], story[1][k:]) for k in range(12)]


@pytest.fixture
def jobs(texts, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    jobs = [(f"{k}.en", f"{k}.es", f"{k}.beads") for k in range(len(texts))]
    for job, pair in zip(jobs, texts, strict=True):
        for name, sentences in zip(job, pair, strict=False):
            Path(name).write_text("\n".join(sentences) + "\n", "utf-8")
    Path("jobs.tsv").write_text("".join("\t".join(job) + "\n" for job in jobs))
    return jobs


@pytest.fixture
def small_groups(monkeypatch):
    monkeypatch.setattr(groups.GroupSizes, "together", 1)
    monkeypatch.setattr(groups.GroupSizes, "separate", 1)


def take_outputs(jobs):
    outputs = [Path(job[2]).read_bytes() for job in jobs]
    for job in jobs:
        Path(job[2]).unlink()
    return outputs


def as_beads(alignments):
    outputs = []
    for alignment in alignments:
        write_alignment(alignment, None, None, "expected.beads")
        outputs.append(Path("expected.beads").read_bytes())
    return outputs


def test_one_model_is_learned_over_all_jobs(jobs, texts):
    assert main(["batch", "jobs.tsv", "-q"]) == 0
    assert take_outputs(jobs) == as_beads(Aligner().align_many(texts))


def test_separate_jobs_come_out_as_if_alone(jobs, texts):
    assert main(["batch", "jobs.tsv", "--separate", "-q"]) == 0
    assert take_outputs(jobs) == as_beads(Aligner().align(*pair) for pair in texts)


def test_later_groups_start_from_the_first_and_all_counts_are_saved(jobs, texts, small_groups):
    align_batch(jobs, save_model="all.model")
    taught = Aligner().fit(texts[:1])
    expected = [Aligner().align(*texts[0]), *(taught.align(*pair) for pair in texts[1:])]
    assert take_outputs(jobs) == as_beads(expected)
    assert sum(Model.load("all.model").counts) > 5 * sum(taught._engine.model.counts)


def test_a_saved_model_keeps_what_it_started_from(jobs):
    assert main(["batch", "jobs.tsv", "--save-model", "m"]) == 0
    before = sum(Model.load("m").counts)
    assert main(["batch", "jobs.tsv", "--model", "m", "--save-model", "m"]) == 0
    assert sum(Model.load("m").counts) == pytest.approx(2 * before, rel=0.1)


def test_failed_jobs_are_named_and_the_others_finish(jobs, capsys):
    Path("3.en").unlink()
    Path("5.beads").mkdir()
    assert main(["batch", "jobs.tsv", "-q"]) == 1
    first, second, last = capsys.readouterr().err.splitlines()
    assert "3.en: cannot read" in first and "5.beads: cannot write" in second
    assert last.endswith("2 of 12 jobs failed")
    assert [k for k, job in enumerate(jobs) if not Path(job[2]).is_file()] == [3, 5]


def test_routine_notes_are_counted_and_others_shown(jobs, capsys):
    Path("2.es").write_bytes(Path("2.es").read_text("utf-8").encode("cp1252"))
    assert main(["batch", "jobs.tsv", "--format", "tsv"]) == 0
    guess, tally, _ = capsys.readouterr().err.splitlines()
    assert guess.startswith("paralign: 2.es: ") and "files read as lines: 24" in tally


def test_a_pair_that_exhausts_memory_fails_alone(jobs, texts, monkeypatch):
    run = Engine.run

    def run_unless_large(self, pairs, progress=None):
        if any(pair.source == texts[0][0] for pair in pairs):
            raise MemoryError
        return run(self, pairs, progress)

    monkeypatch.setattr(Engine, "run", run_unless_large)
    assert [job.error for job in align_batch(jobs)] == ["0.en and 0.es: out of memory", *[None] * 11]
    assert take_outputs(jobs[1:]) == as_beads(Aligner().align_many(texts[1:]))


def test_a_group_that_exhausts_memory_never_passes_for_a_result(jobs, texts, monkeypatch):
    run = Engine.run

    def run_if_few(self, pairs, progress=None):
        if len(pairs) > 6:
            raise MemoryError
        return run(self, pairs, progress)

    monkeypatch.setattr(Engine, "run", run_if_few)
    assert main(["batch", "jobs.tsv", "-q"]) == 1
    assert take_outputs(jobs[7:]) == as_beads(Aligner().align_many(texts[7:]))
    pairs = [Pair(*pair) for pair in texts]
    with pytest.raises(MemoryError):
        groups.align_first(Engine(), pairs, learn=False, executor=None, progress=print)
    with pytest.raises(MemoryError):
        list(groups.align_groups(Engine(), [pairs], learn=False, executor=None))


def test_no_job_writes_over_an_input_or_another_output(jobs):
    text = Path("1.es").read_bytes()
    results = align_batch([jobs[0], ("1.en", "1.es", "./0.beads"), ("2.en", "2.es", Path("1.es").resolve())])
    assert results[0].error is None
    assert "an earlier job's output" in results[1].error and "is an input" in results[2].error
    assert Path("1.es").read_bytes() == text
    with pytest.raises(InputError, match="is an input"):
        align_batch(jobs, save_model="1.es")


def test_each_output_has_the_format_of_its_name(jobs):
    results = align_batch([("0.en", "0.es", name) for name in ("a.jsonl", "a.ladder", "a.tmx")])
    assert Path("a.jsonl").read_text("utf-8").startswith("{") and Path("a.ladder").read_text().startswith(
        "0\t0"
    )
    assert results[2].error.startswith("a.tmx: tmx needs")
    with pytest.raises(InputError, match="tmx needs"):
        align_batch(jobs, format="tmx")


def test_no_jobs_or_only_failing_ones_is_no_crash(jobs):
    assert align_batch([]) == align_batch([], separate=True) == []
    with pytest.raises(InputError, match="no job was aligned"):
        align_batch([("none", "none", "out")], save_model="m")
    with pytest.raises(TypeError, match="three paths"):
        align_batch(jobs[0])


def test_only_a_few_groups_are_in_memory(jobs, small_groups, monkeypatch):
    class Watched(batch.Pair):
        __slots__ = ("__weakref__",)

    alive, most = weakref.WeakSet(), []

    def watch(*texts):
        alive.add(pair := Watched(*texts))
        most.append(len(alive))
        return pair

    monkeypatch.setattr(batch, "Pair", watch)
    align_batch(jobs)
    assert len(most) == len(jobs) and max(most) <= 2


@pytest.mark.parametrize("separate", [False, True])
def test_threads_and_processes_give_the_same_files(jobs, small_groups, separate):
    def run(threads, executor=None):
        align_batch(
            jobs, aligner=Aligner(threads=threads), separate=separate, save_model="m", executor=executor
        )
        return take_outputs(jobs), Path("m").read_bytes()

    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert run(1) == run(3) == run(None, pool)


def test_a_cluster_gives_the_same_files_though_a_worker_is_killed(jobs, small_groups, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    assert main(["batch", "jobs.tsv", "--save-model", "local.model"]) == 0
    expected = take_outputs(jobs)
    with LoopbackCluster(tmp_path) as cluster:

        def write_and_kill(alignment, source, target, output, **options):
            if output == "2.beads":
                cluster.kill_worker()
            return write_alignment(alignment, source, target, output, **options)

        monkeypatch.setattr(batch, "write_alignment", write_and_kill)
        assert main(["batch", "jobs.tsv", "--save-model", "dask.model", "--scheduler", cluster.address]) == 0
        assert [worker.poll() is None for worker in cluster.workers] == [False, True]
        assert any(cluster.client.run(lambda: "paralign.batch.groups" in sys.modules).values())
    assert take_outputs(jobs) == expected
    assert Path("dask.model").read_bytes() == Path("local.model").read_bytes()


def test_batch_imports_nothing_heavy(jobs):
    script = (
        "import sys; before = set(sys.modules); from paralign.cli import main\n"
        "main(['batch', 'jobs.tsv']); print(*set(sys.modules) - before)"
    )
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "paralign.batch.files" in imported
    assert not {"numpy", "dataclasses", "logging", "json", "tempfile", "concurrent", "pickle"} & set(imported)
