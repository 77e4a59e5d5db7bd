import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from clusters import LoopbackCluster
from invented import Inventor

from paralign import Aligner, InputError, build_corpus
from paralign.cli import main
from paralign.corpus import aligning, building, crew, filing, stages
from paralign.corpus.processes import Processes
from paralign.corpus.settings import SIZES
from paralign.executors import WorkerLost

N_SITES, N_PAGES = 6, 5


@pytest.fixture(autouse=True)
def crawl(tmp_path, monkeypatch):
    """Sites with a menu, and with one page that all have. Returns the true pairs."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(vars(SIZES), "batch", 30_000)
    inventor, records, pairs = Inventor(), [], []
    everywhere = inventor.page()
    for site in range(N_SITES):
        menu = inventor.page(2)
        for page in [everywhere, *(inventor.page() for _ in range(N_PAGES - 1))]:
            pairs.append(tuple(f"https://site{site}.example/{inventor.name()}" for _ in "ab"))
            records += [{"url": url, "text": "\n".join(menu[k] + page[k])} for k, url in enumerate(pairs[-1])]
    inventor.rng.shuffle(records)
    Path("crawl").mkdir()
    for k in (0, 1):
        Path(f"crawl/{k}.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records[k::2]))
    return pairs


def rows(name, folder="out"):
    return [tuple(line.split("\t")) for line in Path(folder, name).read_text("utf-8").splitlines()]


def found(folder="out"):
    return sorted(row[:2] for row in rows("machine.tsv", folder))


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_sites_are_paired_apart_and_duplicates_are_found_across_them(crawl, monkeypatch):
    monkeypatch.setitem(vars(SIZES), "n_deduplicated", 100)
    corpus = build_corpus("crawl", "out", source_document=crawl[7][0])
    assert (
        len(list(Path("out/state").glob("beads-*"))) > 2 < len(list(Path("out/state").glob("duplicates-*")))
    )
    assert found() == sorted(crawl)
    kept, rejected = [row[:2] for row in rows("corpus.tsv")], rows("rejected.tsv")
    duplicates = [row[:2] for row in rejected if row[3] == "duplicate"]
    assert len(set(kept)) == len(kept) == corpus.counts["kept_pairs"]
    assert set(duplicates) < set(kept) and len(duplicates) == (N_SITES - 1) * len(set(duplicates)) > 0
    menus = {row[0] for row in rejected if row[3] == "boilerplate"} - {""}
    assert len(menus) == 2 * N_SITES and menus.isdisjoint(source for source, _ in kept)
    build_corpus("crawl", "out", source_document=crawl[7][0], skip="boilerplate")
    assert menus < {row[0] for row in rows("corpus.tsv")}


def test_a_sentence_in_the_wrong_language_is_rejected(crawl):
    records = [json.loads(line) for k in (0, 1) for line in Path(f"crawl/{k}.jsonl").read_text().splitlines()]
    source, target = (next(record for record in records if record["url"] == url) for url in crawl[1])
    lines, foreign = target["text"].split("\n"), source["text"].split("\n")[3:6]
    lines[4] = " ".join(" ".join(foreign).replace(".", "").split()[::3]) + "."
    target["text"] = "\n".join(lines)
    Path("a.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    build_corpus("a.jsonl", "out", source_document=source["url"], skip=["score", "empty", "ratio", "copy"])
    assert [lines[4] in row[1] for row in rows("rejected.tsv") if row[3] == "language"] == [True]


def test_a_corrected_table_may_pair_pages_of_different_sites(crawl):
    build_corpus("crawl", "out", source_document=crawl[0][0])
    chosen = sorted([(crawl[0][0], crawl[-N_PAGES][1]), *crawl[1:-N_PAGES]])
    Path("out/pairs.tsv").write_text("".join(f"{source}\t{target}\n" for source, target in chosen))
    corpus = build_corpus("crawl", "out", save_model="model")
    assert found() == chosen and corpus.counts["unpaired"] == 2 * N_PAGES
    assert Aligner.load("model").lexicon()


def test_finished_input_is_not_read_again(monkeypatch):
    build_corpus("crawl", "whole")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(aligning, "pair_batch", lambda *_: 1 / 0)
        build_corpus("crawl", "out")
    monkeypatch.setattr(filing, "_pages", lambda *_: pytest.fail("the input was read again"))
    build_corpus("crawl", "out")
    assert contents("out") == contents("whole")


@pytest.mark.parametrize("stage", ["aligning", "writing"])
def test_a_site_too_large_is_named_and_that_is_never_kept_as_a_result(crawl, monkeypatch, capsys, stage):
    build_corpus("crawl", "whole")
    owner, name = (aligning, "_with_text") if stage == "aligning" else (stages.writing, "_origins")
    function = getattr(owner, name)

    def overflow(first, *others, **keywords):
        names = [others[0].page.name] if others else [pair.names[0] for pair in first.pairs]
        if any("site3." in name for name in names):
            raise MemoryError
        return function(first, *others, **keywords)

    with monkeypatch.context() as patch:
        patch.setattr(owner, name, overflow)
        assert main(["corpus", "crawl", "-o", "out", "-q"]) == 1
    assert capsys.readouterr().err.startswith("paralign: site3.example: too large for memory")
    assert sorted(map(sorted, found())) == sorted(sorted(pair) for pair in crawl if "site3." not in pair[0])
    build_corpus("crawl", "out")
    assert contents("out") == contents("whole")


def test_worker_processes_give_the_same_folder_though_one_is_killed(monkeypatch):
    build_corpus("crawl", "whole")
    monkeypatch.setitem(vars(SIZES), "alone", 0)
    pools, align = [], stages.Stages._align
    monkeypatch.setattr(building, "Processes", lambda n: pools.append(Processes(n)) or pools[0])
    monkeypatch.setattr(
        stages.Stages, "_align", lambda *arguments: pools[0]._started[0].kill() or align(*arguments)
    )
    build_corpus("crawl", "out", aligner=Aligner(threads=2))
    assert contents("out") == contents("whole")
    assert len(pools[0]._started) > 1 and all(process.poll() is not None for process in pools[0]._started)


def test_a_task_that_kills_every_worker_is_given_up():
    with Processes(1) as pool:
        with pytest.raises(WorkerLost):
            pool.submit(os._exit, 1).result()
        with pytest.raises(InputError, match="not a language code"):
            pool.submit(sys.modules[building.Destination.__module__]._language, "?").result()
        assert pool.submit(os.getpid).result() != os.getpid()


def test_workers_that_do_not_see_the_files_are_done_without(crawl, monkeypatch):
    monkeypatch.setattr(crew, "_exist", lambda paths: False)
    with ThreadPoolExecutor(1) as pool:
        assert "do not see" in build_corpus("crawl", "out", executor=pool).notes[0]
    assert len(found()) == len(crawl)


def test_a_cluster_gives_the_same_folder_though_a_worker_is_killed(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    assert main(["corpus", "crawl", "-o", "local", "--threads", "1"]) == 0
    align = stages.Stages._align
    with LoopbackCluster(tmp_path) as cluster:
        monkeypatch.setattr(
            stages.Stages, "_align", lambda *arguments: cluster.kill_worker() or align(*arguments)
        )
        monkeypatch.setattr(filing, "_pages", lambda *_: pytest.fail("the command read the input itself"))
        assert main(["corpus", "crawl", "-o", "out", "--scheduler", cluster.address]) == 0
    assert contents("out") == contents("local")
