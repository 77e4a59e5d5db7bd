"""``paralign-hunalign``: the default aligner behind hunalign's command line and formats.

Pipelines start it once for each pair of texts, so it imports as little as it can.
"""

from __future__ import annotations

import os
import sys

from paralign import __version__
from paralign.cli import terminal
from paralign.cli.hunalign_flags import USAGE, Flags, UsageError
from paralign.cli.hunalign_ladder import Ladder, bounds_of
from paralign.errors import InputError
from paralign.sentences.engine import Engine
from paralign.sentences.pairs import Pair
from paralign.text.decoding import decode
from paralign.text.streams import name_of, read_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from paralign.cli.hunalign_ladder import Rung
    from paralign.lexicon.dictionary import Dictionary

SEPARATOR = "<p>"
OMISSION_SCORE = b"-0.3"  # Callers know a bead with an empty side by this number alone.
LAST_RUNG_SCORE = b"0.3"
LEAST_ENTRY_SCORE = 0.2  # -autodict saves the entries that score this much.


def main(argv: Sequence[str] | None = None) -> int:
    return terminal.run_program(_run, argv)


class Text:
    """A file's `content` for the output, its `sentences` for the aligner, and its paragraph `separators`."""

    __slots__ = ("content", "sentences", "separators")

    def __init__(self, path: str) -> None:
        self.content = read_bytes(path)
        text, notes = decode(self.content, name_of(path))
        terminal.show_notes([note.partition("; --encoding")[0] for note in notes], quiet=False)
        if 0 in self.content or text.count("\n") != self.content.count(b"\n"):
            self.content = text.encode()  # UTF-16 cannot be cut into lines as bytes.
        if "\n" not in text:  # Old Macs end lines with a carriage return alone.
            text, self.content = text.replace("\r", "\n"), self.content.replace(b"\r", b"\n")
        self.sentences = text.removesuffix("\n").split("\n") if text else []
        self.separators: set[int] = set()
        if SEPARATOR in text:
            self.separators = {k for k, line in enumerate(self.sentences) if line.strip() == SEPARATOR}
            for k in self.separators:
                self.sentences[k] = ""

    def lines(self) -> list[bytes]:
        """The lines as they were read, but for tabs and carriage returns, which would break the format."""
        return self.content.replace(b"\r\n", b"\n").translate(bytes.maketrans(b"\t\r", b"  ")).split(b"\n")


def _run(argv: Sequence[str]) -> int:
    if not argv:
        print(USAGE, file=sys.stderr)
        return terminal.BAD_USAGE
    if argv[0] in ("-h", "-help", "--help", "--version"):
        print(f"paralign-hunalign {__version__}" if argv[0] == "--version" else USAGE)
        return 0
    try:
        flags = Flags(argv)
    except UsageError as error:
        terminal.complain(f"{error} (see 'paralign-hunalign --help')")
        return terminal.BAD_USAGE
    engine = Engine(dictionary=_dictionary(flags.paths[0]))
    return _run_batch(engine, flags) if "batch" in flags.switches else _run_single(engine, flags)


def _run_single(engine: Engine, flags: Flags) -> int:
    source, target = map(Text, flags.paths[1:])
    by_hand = _read_ladder(flags.files["hand"]) if "hand" in flags.files else None
    outcome = engine.run([Pair(source.sentences, target.sentences, walls=True)])
    [alignment] = outcome.alignments
    terminal.show_notes([*outcome.notes, *alignment.notes], quiet=False)
    if "autodict" in flags.files:
        lexicon = outcome.model().translations()
        entries = [f"{t} @ {s}\n" for s, t, score in lexicon if score >= LEAST_ENTRY_SCORE]
        _write(flags.files["autodict"], "".join(entries).encode())
    ladder = Ladder.of(alignment, source.separators, target.separators)
    output, printed = _render(ladder, source, target, flags)
    sys.stdout.buffer.write(output)
    sys.stdout.buffer.flush()
    if by_hand is not None:
        _report(_comparison(printed, by_hand, bisentences="bisent" in flags.switches))
    _report(f"Quality {ladder.quality():.4f}")
    return 0


def _run_batch(engine: Engine, flags: Flags) -> int:
    from paralign.batch import groups
    from paralign.text.jobs import read_jobs

    jobs = read_jobs(flags.paths[1], 3)
    terminal.show_notes(jobs.notes, quiet=False)
    n_done = 0
    loaded = groups.grouped(
        _load(jobs), lambda job: len(job[0].content + job[1].content), groups.SIZES.together
    )
    for number, group in enumerate(loaded):
        pairs = [Pair(source.sentences, target.sentences, walls=True) for source, target, _ in group]
        # As in `paralign batch`, the first group teaches the others.
        teach = number == 0 and len(group) < len(jobs)
        aligned = groups.align_first(
            engine, pairs, learn=False, teach=teach, executor=None, progress=lambda _: None
        )
        engine = groups.taught(engine, aligned.model)
        terminal.show_notes(aligned.notes, quiet=number > 0)
        for (source, target, path), alignment in zip(group, aligned.alignments, strict=True):
            try:
                if isinstance(alignment, str):
                    raise InputError(f"{path}: {alignment}")
                terminal.show_notes([f"{path}: {note}" for note in alignment.notes], quiet=False)
                ladder = Ladder.of(alignment, source.separators, target.separators)
                _write(path, _render(ladder, source, target, flags)[0])
            except InputError as error:
                _report_failure(path, error)
            else:
                _report(f"Quality\t{path}\t{ladder.quality():.4f}")
                n_done += 1
    return 0 if n_done == len(jobs) else terminal.FAILED


def _load(jobs: Sequence[Sequence[str]]) -> Iterator[tuple[Text, Text, str]]:
    from paralign.cli.options import protect_inputs

    for source, target, output in jobs:
        try:
            protect_inputs([source, target], [output])
            yield Text(source), Text(target), output
        except InputError as error:
            _report_failure(output, error)


def _dictionary(path: str) -> Dictionary | None:
    """None for the empty dictionary that most callers pass, so that the readers need not be imported."""
    is_tiny = os.path.isfile(path) and os.path.getsize(path) < 5  # No entry is this short.
    if path in (os.devnull, "/dev/null") or (is_tiny and not read_bytes(path).strip()):
        return None
    from paralign.lexicon.dictionary import read_dictionary

    dictionary = read_dictionary(path)
    terminal.show_notes(dictionary.notes, quiet=False)
    return dictionary


def _render(ladder: Ladder, source: Text, target: Text, flags: Flags) -> tuple[bytes, list[Rung]]:
    """The output that `flags` ask for, and the rungs that it stands for."""
    bounds = bounds_of(flags.thresholds)
    ladder = ladder.filtered(bounds, cautious="cautious" in flags.switches)
    bound, is_whole = bounds.get("thresh", 0.0), "bisent" not in flags.switches
    if is_whole:
        ladder = ladder.above(bound)
    as_text = "text" in flags.switches
    source_lines, target_lines = (source.lines(), target.lines()) if as_text else ([], [])
    rows, printed = [], []
    for k, score in enumerate(ladder.scores):
        if is_whole or (ladder.is_one_to_one(k) and score >= bound):
            (i, j), (i_stop, j_stop) = ladder.rungs[k : k + 2]
            shown = b"%g" % round(score, 4) if i < i_stop and j < j_stop else OMISSION_SCORE
            if as_text:
                sides = b" ~~~ ".join(source_lines[i:i_stop]), b" ~~~ ".join(target_lines[j:j_stop])
                rows.append(b"%b\t%b\t%b\n" % (*sides, shown))
            else:
                rows.append(b"%d\t%d\t%b\n" % (i, j, shown))
            printed.append((i, j))
    if is_whole:
        printed.append(ladder.rungs[-1])
        if not as_text:
            rows.append(b"%d\t%d\t%b\n" % (*ladder.rungs[-1], LAST_RUNG_SCORE))
    return b"".join(rows), printed


def _read_ladder(path: str) -> list[Rung]:
    rungs = []
    for number, line in enumerate(read_bytes(path).splitlines(), 1):
        if fields := line.split()[:2]:
            if len(fields) < 2 or not all(field.isdigit() and len(field) < 10 for field in fields):
                raise InputError(f"{name_of(path)}: line {number}: expected the two numbers of a rung")
            rungs.append((int(fields[0]), int(fields[1])))
    return rungs


def _comparison(printed: list[Rung], by_hand: list[Rung], *, bisentences: bool) -> str:
    if bisentences:
        following = zip(by_hand, by_hand[1:], strict=False)  # noqa: RUF007
        by_hand = [(i, j) for (i, j), after in following if after == (i + 1, j + 1)]
    n_right = len(set(printed).intersection(by_hand))
    return (
        f"{len(printed) - n_right} misaligned out of {len(by_hand)} correct items, {len(printed)} bets.\n"
        f"Precision: {n_right / max(len(printed), 1):g}, Recall: {n_right / max(len(by_hand), 1):g}"
    )


def _write(path: str, content: bytes) -> None:
    from paralign.files import WholeFile

    with WholeFile(path) as stream:
        stream.write(content)


def _report_failure(output: str, error: InputError) -> None:
    terminal.complain(str(error))
    _report(f"Align failed for {output}")


def _report(line: str) -> None:
    """Prints a line that hunalign's callers look for, so without our name before it."""
    if sys.stderr is not None:
        print(line, file=sys.stderr)
