"""Runs paralign, hunalign and Champollion as whole processes on a set, and measures them (Unix only)."""

import json
import os
import re
import statistics
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, dataclass, replace
from pathlib import Path

import scoring
import sets
from layout import Bead, ladder_beads, parse_beads

SCRIPTS = Path(sysconfig.get_path("scripts"))
WORK = sets.ROOT / "build" / "peers"
# A short run of paralign is repeated, and the median counts.
N_REPEATS, SHORT_SECONDS = 3, 10.0

# A child's peak memory is never below its parent's at the fork, so a bare interpreter does the starting.
_STOPWATCH = """
import os, sys, time
output = (os.POSIX_SPAWN_OPEN, 1, sys.argv[1], os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644)
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ, file_actions=[output]), 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Result:
    """Wall time, peak resident memory and strict F1, which is None if the program gave no output.

    `sure` has the figures of `scoring.sure_pairs`, for paralign alone.
    """

    seconds: float
    megabytes: float
    f1: float | None = None
    sure: tuple[float, float] | None = None


def measure(command: Sequence[object], *, output: object = os.devnull, **environment: object) -> Result:
    """Runs `command`, whose paths are absolute, with `environment` added to ours."""
    watch = [sys.executable, "-S", "-c", _STOPWATCH, *map(str, [output, *command])]
    variables = os.environ | {name: str(value) for name, value in environment.items()}
    WORK.mkdir(parents=True, exist_ok=True)  # hunalign leaves a file in the folder that it runs in.
    done = subprocess.run(watch, cwd=WORK, env=variables, capture_output=True, text=True, errors="replace")
    if done.returncode or done.stdout.split()[2] != "0":
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr[-2000:]}")
    seconds, peak, _ = map(float, done.stdout.split())
    return Result(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def median(runs: Sequence[Result]) -> Result:
    seconds = statistics.median(run.seconds for run in runs)
    return Result(seconds, max(run.megabytes for run in runs), runs[0].f1)


def paralign(name: str, *options: object, command: str = "batch", repeat: bool = True) -> Result:
    """Runs `batch` on the set, or `align` on its only document."""
    with tempfile.TemporaryDirectory() as scratch:
        jobs = [
            (s.with_suffix(".src"), s.with_suffix(".tgt"), Path(scratch, s.name)) for s in sets.stems(name)
        ]
        if command == "align":
            [(source, target, output)] = jobs
            files = [source, target, "-o", output]
        else:
            files = [write_jobs(Path(scratch, "jobs.tsv"), jobs)]
        line = [SCRIPTS / "paralign", command, *files, "--format", "beads", "--quiet", *options]
        runs = [measure(line)]
        if repeat and runs[0].seconds < SHORT_SECONDS:
            runs += [measure(line) for _ in range(N_REPEATS - 1)]
        scored = {output.name: scoring.read_scored(output) for _, _, output in jobs}
        result = _scored(median(runs), name, [[bead for bead, _ in beads] for beads in scored.values()])
        return replace(result, sure=scoring.sure_pairs(sets.folder(name), scored))


class Peers:
    """The other aligners. Each case is run once; with `reuse`, earlier commands' results count too."""

    def __init__(self, hunalign: Path | None, champollion: Path | None, *, reuse: bool = False) -> None:
        self._hunalign = hunalign and hunalign.resolve()
        self._champollion = champollion and champollion.resolve()
        self._store, self._reuse = WORK / "results.json", reuse
        self._stored = json.loads(self._store.read_text()) if self._store.exists() else {}
        self._known = set(self._stored) if reuse else set()

    def hunalign(
        self, name: str, *flags: str, dictionary: bool = False, again: bool = False
    ) -> Result | None:
        """None without the program. Its input is tokenised beforehand, which is not timed."""
        if not self._hunalign:
            return None
        key = f"hunalign {name} {' '.join(flags)} {'dictionary' * dictionary}"
        if again and not self._reuse:
            self._known.discard(key)
        return self._once(key, lambda scratch: self._run_hunalign(scratch, name, flags, dictionary))

    def champollion(self, name: str) -> Result | None:
        """None without the program, or if the set is not English and Chinese. It uses its own dictionary."""
        if not self._champollion or set(sets.languages(name)) != {"en", "zh"}:
            return None
        return self._once(f"champollion {name}", lambda scratch: self._run_champollion(scratch, name))

    def _once(self, key: str, run: Callable[[Path], Result]) -> Result:
        if key not in self._known:
            with tempfile.TemporaryDirectory() as scratch:
                self._stored[key] = astuple(run(Path(scratch)))
            self._known.add(key)
            sets.write_lines(self._store, [json.dumps(self._stored, indent=1)])
        return Result(*self._stored[key])

    def _run_hunalign(self, scratch: Path, name: str, flags: Sequence[str], dictionary: bool) -> Result:
        jobs = [(*pair, scratch / pair[0].stem) for pair in tokenised(name)]
        words = hunalign_dictionary(name) if dictionary else os.devnull
        # Counting Chinese in characters wrecks its length model.
        encoding = ["-onebyteencoding"] if "zh" in sets.languages(name) else []
        cost = measure(
            [self._hunalign, *flags, *encoding, "-batch", words, write_jobs(scratch / "jobs.tsv", jobs)]
        )
        ladders = (sets.read_lines(output) if output.exists() else [] for _, _, output in jobs)
        return _scored(cost, name, list(map(ladder_beads, ladders)))

    def _run_champollion(self, scratch: Path, name: str) -> Result:
        step = 1 if sets.languages(name)[0] == "en" else -1
        runs, alignments = [], []
        for document in sets.documents(name):
            english, chinese = (document.source, document.target)[::step]
            # It reads GBK, stops at an empty line, and names its temporary files after its input.
            files = [
                sets.write_lines(scratch / f"{scratch.name}.{k}", [s.strip() or "." for s in text], encoding)
                for k, (text, encoding) in enumerate([(english, "ascii"), (chinese, "gbk")])
            ]
            program = self._champollion / "bin" / "champollion.EC_GB"
            runs.append(measure([program, *files, scratch / "beads"], CTK=self._champollion))
            beads = parse_beads(sets.read_lines(scratch / "beads"), "<=>", first=1)
            alignments.append([bead[::step] for bead in beads])
        cost = Result(sum(run.seconds for run in runs), max(run.megabytes for run in runs))
        return _scored(cost, name, alignments)


def tokenise(text: str, language: str) -> str:
    """Lower-case tokens with spaces between them, as hunalign wants."""
    if language == "zh":
        import jieba

        jieba.setLogLevel("ERROR")
        return " ".join(" ".join(jieba.cut(text.lower())).split())
    # Python's \w leaves out the vowel marks of Arabic and Thai.
    return " ".join(re.findall(r"[\w\u064b-\u065f\u0e31-\u0e4e]+|\S", text.lower()))


def tokenised(name: str) -> list[tuple[Path, Path]]:
    """The source and target file of each document, prepared for hunalign."""
    pairs = []
    for stem in sets.stems(name):
        pair = tuple(WORK / name / (stem.name + suffix) for suffix in (".src", ".tgt"))
        for path, language in zip(pair, sets.languages(name), strict=True):
            if not path.exists():
                lines = sets.read_lines(stem.with_suffix(path.suffix))
                sets.write_lines(path, [tokenise(line, language) for line in lines])
        pairs.append(pair)
    return pairs


def hunalign_dictionary(name: str) -> Path:
    """`sets.dictionary(name)` as ``target @ source`` lines."""
    from paralign.lexicon.dictionary import read_dictionary

    source, target = sets.languages(name)
    path = WORK / f"{source}-{target}.dic"
    if not path.exists():
        dictionary = read_dictionary(sets.dictionary(name))
        # CC-CEDICT goes from Chinese to English.
        sides = (dictionary.sources, dictionary.targets)[:: -1 if target == "zh" else 1]
        sets.write_lines(path, [f"{t.lower()} @ {s.lower()}" for s, t in zip(*sides, strict=True)])
    return path


def write_jobs(path: Path, jobs: Iterable[Iterable[Path]]) -> Path:
    return sets.write_lines(path, ["\t".join(map(str, job)) for job in jobs])


def _scored(cost: Result, name: str, alignments: list[list[Bead]]) -> Result:
    return Result(cost.seconds, cost.megabytes, sets.f1(name, alignments) if any(alignments) else None)
