"""Options that several commands share, and the objects that they stand for."""

from __future__ import annotations

import argparse
import os

from paralign.cli import terminal
from paralign.errors import InputError
from paralign.formats import FORMATS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, NoReturn, TypeAlias

    from paralign.lexicon.dictionary import Dictionary
    from paralign.sentences.aligner import Aligner
    from paralign.sentences.engine import Engine
    from paralign.text.document import Document

    # A parser, or one of its groups.
    Options: TypeAlias = argparse._ActionsContainer


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        # Left to find the width itself, argparse imports shutil, and with it three compression libraries.
        try:
            width = os.get_terminal_size().columns or 100
        except (OSError, ValueError):
            width = 100
        super().__init__(prog, max_help_position=28, width=min(width, 110) - 2)


class Parser(argparse.ArgumentParser):
    """A command's parser. A command puts its examples in `epilog`, whose line breaks are kept."""

    def __init__(self, prog: str, description: str) -> None:
        # Abbreviated options would break whenever a new one is added.
        super().__init__(prog, description=description, formatter_class=_Formatter, allow_abbrev=False)

    def parse_intermixed(self, argv: Sequence[str]) -> argparse.Namespace:
        """Lets options stand between optional file names, but pays for that only where they do."""
        args, left_over = self.parse_known_args(argv)
        return self.parse_intermixed_args(argv) if left_over else args

    def error(self, message: str) -> NoReturn:
        terminal.complain(f"{message} (see '{self.prog} --help')")
        raise SystemExit(terminal.BAD_USAGE)


def positive(text: str) -> int:
    """An argument type: a whole number from 1."""
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1")
    return int(text)


def probability(text: str) -> float:
    """An argument type: a number from 0 to 1."""
    try:
        if 0 <= float(text) <= 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number from 0 to 1")


def encoding(text: str) -> str | None:
    """An argument type: the name of an encoding, or None for ``auto``."""
    if text in ("", "auto"):
        return None
    from paralign.text.encodings import codec_name

    if not codec_name(text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a known encoding")
    return text


def _encodings(text: str) -> tuple[str | None, str | None]:
    source, comma, target = text.partition(",")
    return encoding(source), encoding(target if comma else source)


def add_texts(parser: Options) -> None:
    """SOURCE, TARGET and ``--abbreviations``, for `texts_from`."""
    parser.add_argument(
        "source",
        metavar="SOURCE",
        help="text, HTML, EPUB, DOCX, PDF, subtitles, Markdown or XML; - is standard input",
    )
    parser.add_argument("target", metavar="TARGET", help="its translation")
    add_abbreviations(parser)


def add_jobs(parser: Options, help: str) -> None:
    """JOBS and ``--jobs-encoding``."""
    parser.add_argument("jobs", metavar="JOBS", help=help)
    parser.add_argument(
        "--jobs-encoding", type=encoding, metavar="NAME", help="encoding of JOBS (default: detected)"
    )


def add_input(parser: Options) -> None:
    parser.add_argument(
        "--input",
        choices=("auto", "lines", "text", "paragraphs"),
        default="auto",
        help="lines: one sentence a line; text: running text, to be split into sentences; "
        "paragraphs: each paragraph is one unit (default: auto)",
    )


def add_abbreviations(parser: Options) -> None:
    """``--abbreviations``, for `abbreviations_from`."""
    parser.add_argument("--abbreviations", metavar="FILE", help="words that end no sentence, one a line")


def add_encoding(parser: Options, *, sides: bool = True) -> None:
    """``args.encoding`` is a pair (source, target) if there are `sides`, else one name. None is a guess."""
    help = "encoding of the texts (default: detected)"
    if sides:
        help += "; two names, such as auto,cp1251, are for source and target"
        parser.add_argument("--encoding", type=_encodings, default=(None, None), metavar="NAME", help=help)
    else:
        parser.add_argument("--encoding", type=encoding, metavar="NAME", help=help)


def add_dictionary(parser: Options) -> None:
    """``--dict`` and ``--dict-encoding``, for `dictionary_from`."""
    parser.add_argument(
        "--dict",
        action="append",
        default=[],
        metavar="FILE",
        help="a bilingual dictionary: TSV, CSV, hunalign, Champollion, CC-CEDICT or dictd; repeatable",
    )
    parser.add_argument(
        "--dict-encoding", type=encoding, metavar="NAME", help="encoding of dictionaries (default: detected)"
    )


def add_model(parser: Options, *, save: bool = True) -> None:
    parser.add_argument("--model", metavar="FILE", help="start from a saved model")
    if save:
        parser.add_argument("--save-model", metavar="FILE", help="save what was learned")


def add_threads(parser: Options) -> None:
    parser.add_argument(
        "--threads", type=positive, metavar="N", help="cores to use (default: all); the result is the same"
    )


def add_aligner(parser: Options) -> None:
    """Everything that `aligner_from` reads, and ``--save-model``."""
    from paralign.sentences.engine import METHODS

    add_dictionary(parser)
    add_model(parser)
    parser.add_argument(
        "--method", choices=METHODS, default="default", metavar="NAME", help=f"one of {', '.join(METHODS)}"
    )
    parser.add_argument(
        "--passes", type=positive, metavar="N", help="passes over the texts; 1 aligns by no learned words"
    )
    parser.add_argument(
        "--max-bead", type=positive, metavar="N", help="most sentences a side, up to 6; 1 forbids merges"
    )
    parser.add_argument(
        "--reorder", action="store_true", help="also pair text that has moved, and skip captions"
    )
    add_threads(parser)


def add_output(parser: Options) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write here (default: standard output)")


def add_header(parser: Options) -> None:
    parser.add_argument("--header", action="store_true", help="start a table with its column names")


def add_quiet(parser: Options) -> None:
    parser.add_argument("-q", "--quiet", action="store_true", help="print only errors on standard error")


def add_languages(parser: Options) -> None:
    for side, example in (("source", "en"), ("target", "pt-BR")):
        help = f"language of the {side}, such as {example}; tmx needs it"
        parser.add_argument(f"--{side}-lang", metavar="CODE", help=help)


def add_format(parser: Options) -> None:
    """``--format`` and everything else that `format_options` reads."""
    parser.add_argument(
        "--format",
        choices=FORMATS,
        metavar="NAME",
        help=f"one of {', '.join(FORMATS)} (default: by the output's extension, else tsv)",
    )
    parser.add_argument("--min-score", type=probability, metavar="P", help="keep beads that score P or more")
    parser.add_argument("--one-to-one", action="store_true", help="keep beads of one sentence a side")
    add_languages(parser)
    add_header(parser)


def format_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `write_alignment`, and for `Destination`, which checks them."""
    names = ("format", "min_score", "one_to_one", "source_lang", "target_lang", "header")
    return {name: getattr(args, name) for name in names}


def texts_from(args: argparse.Namespace, *, input: str | None = None) -> tuple[Document, Document]:
    """Reads SOURCE and TARGET and shows their notes. `input` takes the place of ``--input``."""
    from paralign.text.reading import read_pair

    if args.source == args.target == "-":
        raise InputError("standard input can be only one of the two texts")
    source, target = read_pair(
        args.source,
        args.target,
        input=input or args.input,
        encodings=args.encoding,
        abbreviations=abbreviations_from(args),
    )
    terminal.show_notes([*source.notes, *target.notes], quiet=args.quiet)
    return source, target


def abbreviations_from(args: argparse.Namespace) -> list[str]:
    """Reads ``--abbreviations``, if the command has it."""
    from paralign.text.reading import read_abbreviations

    return read_abbreviations(args.abbreviations) if vars(args).get("abbreviations") else []


def dictionary_from(args: argparse.Namespace) -> Dictionary | None:
    """Reads every ``--dict`` and shows their notes."""
    if not args.dict:
        return None
    from paralign.lexicon.dictionary import as_dictionary, read_dictionary

    dictionaries = [read_dictionary(path, encoding=args.dict_encoding) for path in args.dict]
    for dictionary in dictionaries:
        terminal.show_notes(dictionary.notes, quiet=args.quiet)
    return as_dictionary(dictionaries)


def aligner_from(args: argparse.Namespace) -> Aligner:
    """The aligner that the options ask for. A command need not have all of them."""
    from paralign.sentences.aligner import Aligner

    given = vars(args)
    options = {
        name: given[name]
        for name in ("method", "passes", "max_bead", "threads", "reorder")
        if given.get(name)
    }
    if given.get("dict"):
        options["dictionary"] = dictionary_from(args)
    return Aligner.load(args.model, **options) if given.get("model") else Aligner(**options)


def engine_from(args: argparse.Namespace) -> Engine:
    from paralign.sentences.aligner import engine_of

    return engine_of(aligner_from(args))


def save_learned(aligner: Aligner, path: str | None) -> None:
    """Carries out ``--save-model`` for a command that may have found nothing to learn from."""
    from paralign.sentences.aligner import engine_of

    if path and engine_of(aligner).model is None:
        raise InputError(f"{path}: not written, since no parallel text was found to learn from")
    if path:
        aligner.save(path)


def protect_inputs(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Refuses, before any work, outputs that would replace an input or each other, or have no place."""
    read = [path for path in inputs if path and path != "-" and os.path.isfile(path)]
    taken = set()
    for output in outputs:
        if not output or output == "-":
            continue
        if os.path.isfile(output) and any(os.path.samefile(output, path) for path in read):
            raise InputError(f"{output}: is an input, and would be overwritten; choose another name")
        if not os.path.isdir(os.path.dirname(output.rstrip("/" + os.sep)) or "."):
            raise InputError(f"{output}: cannot write: its folder does not exist")
        if os.path.abspath(output) in taken and output != os.devnull:
            raise InputError(f"{output}: is named for two outputs")
        taken.add(os.path.abspath(output))
