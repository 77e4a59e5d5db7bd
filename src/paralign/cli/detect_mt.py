"""``paralign detect-mt``: scores aligned documents for machine translation."""

from __future__ import annotations

import argparse
import os
from collections.abc import Sequence

from paralign.cli import options, terminal
from paralign.errors import InputError
from paralign.filters.blocks import AlignedLines
from paralign.filters.machine import MachineScore, detect_mt
from paralign.filters.rules import Rules
from paralign.sentences.aligner import Aligner
from paralign.sentences.alignment import Alignment
from paralign.sentences.links import Links
from paralign.text.document import Document
from paralign.text.jobs import read_jobs
from paralign.text.reading import read_document
from paralign.text.streams import name_of

_EPILOG = """\
The columns are source, target, score, r_bleu, order, choice, rule_based, marks and flagged (1 or 0).
Every number is higher for machine-like text. Documents are compared with each other, so list a whole corpus.
Good neural translation is hard to tell from literal human translation: read what is flagged.

examples:
  paralign detect-mt jobs.tsv --header
  paralign detect-mt jobs.tsv --labels labels.tsv --precision 0.95
  paralign detect-mt jobs.tsv --machine-text apertium.txt --human-text news.txt"""

_LABELS = {"machine": True, "mt": True, "1": True, "human": False, "0": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    add = parser.add_argument
    options.add_jobs(
        parser, "on each line a source and a target file, aligned line by line, or two web pages"
    )
    add("--labels", metavar="FILE", help="source, target and 'machine' or 'human', for some of the jobs")
    add(
        "--precision",
        type=options.probability,
        metavar="P",
        help="with --labels: the wanted share of human text among the unflagged sentences (default: 0.95)",
    )
    add("--machine-text", metavar="FILE", help="a sample of a rule-based system's output, in either language")
    add("--human-text", metavar="FILE", help="a like sample of human text in that language")
    options.add_encoding(parser)
    options.add_threads(parser)
    options.add_output(parser)
    options.add_header(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    if (args.machine_text is None) != (args.human_text is None):
        raise InputError("--machine-text and --human-text go together")
    if args.precision is not None and args.labels is None:
        raise InputError("--precision needs --labels")
    jobs = read_jobs(args.jobs, 2, args.jobs_encoding)
    if not jobs:
        raise InputError(f"{name_of(args.jobs)}: lists no documents")
    terminal.show_notes(jobs.notes, quiet=args.quiet)
    inputs = [args.jobs, args.labels, args.machine_text, args.human_text]
    options.protect_inputs([*inputs, *(path for job in jobs for path in job)], [args.output])
    labels = None if args.labels is None else _read_labels(args.labels, args.jobs_encoding, jobs)

    def read(path: str, encoding: str | None) -> Document:
        document = read_document(path, input="lines", encoding=encoding)
        terminal.show_notes(document.notes, quiet=args.quiet)
        return document

    def read_sample(path: str) -> Document:
        sample = read(path, args.encoding[0] if args.encoding[0] == args.encoding[1] else None)
        if not sample.text.strip():
            raise InputError(f"{sample.name}: has no text")
        return sample

    documents = [(read(source, args.encoding[0]), read(target, args.encoding[1])) for source, target in jobs]
    scores = detect_mt(
        _aligned(documents, args.threads),
        markup=[(source.markup, target.markup) for source, target in documents],
        samples=args.machine_text and (read_sample(args.machine_text), read_sample(args.human_text)),
        labels=labels,
        precision=0.95 if args.precision is None else args.precision,
        threads=args.threads,
    )
    rows = (
        (*job, *found[:5], ",".join(found.marks), int(found.flagged))
        for job, found in zip(jobs, scores, strict=True)
    )
    terminal.write_table(
        rows, args.output, header=("source", "target", *MachineScore._fields) if args.header else None
    )
    notes = [*scores.notes, f"flagged {sum(found.flagged for found in scores)} of {len(scores)} documents"]
    if labels is not None:
        notes.insert(
            0, "weights: " + ", ".join(f"{name} {value:.2f}" for name, value in scores.weights.items())
        )
    terminal.show_notes(notes, quiet=args.quiet)
    return 0


def _read_labels(path: str, encoding: str | None, jobs: Sequence[tuple[str, ...]]) -> list[bool | None]:
    """Each job's label. A file may be named by any path that leads to it."""
    keys = [tuple(map(os.path.realpath, job)) for job in jobs]
    labels: dict[tuple[str, ...], bool | None] = dict.fromkeys(keys)
    for source, target, word in read_jobs(path, 3, encoding):
        key, label = (os.path.realpath(source), os.path.realpath(target)), _LABELS.get(word.lower())
        if label is None:
            raise InputError(f"{name_of(path)}: the label of {target} is {word!r}, not 'machine' or 'human'")
        if key not in labels:
            raise InputError(f"{name_of(path)}: {source} and {target} are not one of the jobs")
        if labels[key] not in (None, label):
            raise InputError(f"{name_of(path)}: {target} is labelled both machine and human")
        labels[key] = label
    if not set(labels.values()) >= {True, False}:
        raise InputError(f"{name_of(path)}: must label both a machine and a human translation")
    return [labels[key] for key in keys]


def _aligned(documents: Sequence[tuple[Document, Document]], threads: int | None) -> list[AlignedLines]:
    """Plain text is taken line by line. Web pages and the like have no lines, so they are aligned here."""
    pages = {k: pair for k, pair in enumerate(documents) if {pair[0].format, pair[1].format} != {"plain"}}
    alignments = dict(zip(pages, Aligner(threads=threads).align_many(pages.values()), strict=True))
    return [
        _by_beads(*pair, alignments[k]) if k in alignments else _by_lines(*pair)
        for k, pair in enumerate(documents)
    ]


def _by_beads(source: Document, target: Document, alignment: Alignment | Links) -> AlignedLines:
    beads = [bead for bead in alignment if bead.score >= Rules.min_score]
    return (
        [" ".join(source[i] for i in bead.source) for bead in beads],
        [" ".join(target[j] for j in bead.target) for bead in beads],
    )


def _by_lines(source: Document, target: Document) -> AlignedLines:
    n = min(len(source), len(target))
    if any(map(str.strip, source[n:] + target[n:])):
        raise InputError(
            f"{source.name} has {len(source)} lines and {target.name} has {len(target)}; "
            "align them first, with 'paralign align'"
        )
    return source[:n], target[:n]
