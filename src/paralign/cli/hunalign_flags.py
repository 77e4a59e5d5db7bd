"""hunalign's command line, which argparse cannot read: ``-thresh50`` is ``-thresh=50``."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

USAGE = """\
usage: paralign-hunalign [flags] DICTIONARY SOURCE TARGET
       paralign-hunalign [flags] -batch DICTIONARY JOBS

Aligns two files of one sentence a line, with hunalign's arguments and output formats.
DICTIONARY has 'target @ source' lines and may be empty. JOBS has source, target and output, with tabs.

flags:
  -text            print the sentences, not a ladder of line numbers
  -bisent          print one-to-one beads only
  -cautious        keep only rungs that have a one-to-one bead on both sides
  -hand=FILE       compare the result with this ladder, on standard error
  -autodict=FILE   save the learned lexicon
  -thresh=N        drop the rung before each doubtful bead
  -ppthresh=N      drop the rungs of doubtful stretches
  -headerthresh=N  drop the rungs of a doubtful start and end
  -topothresh=N    drop the rungs of stretches where under N percent of beads are one-to-one
  -realign, -minscorefordictbuild=N, -mincooccfordictbuild=N, -utf, -onebyteencoding
                   accepted; a lexicon is always learned, and the encoding is detected

Scores are probabilities, and -0.3 for a bead with an empty side. Thresholds are on hunalign's scale,
and drop about as much as they do there. 0 drops nothing.

example:
  paralign-hunalign -text -bisent -thresh=30 /dev/null book.en.txt book.es.txt > book.tsv"""

_SWITCHES = ("batch", "bisent", "cautious", "onebyteencoding", "realign", "text", "utf")
_THRESHOLDS = ("thresh", "ppthresh", "headerthresh", "topothresh")
_IGNORED_NUMBERS = ("mincooccfordictbuild", "minscorefordictbuild")
_FILES = ("autodict", "hand")


class UsageError(ValueError):
    """The command line is not one that hunalign takes."""


class Flags:
    """A parsed command line. `thresholds` and `files` are by flag name; `paths` are the other arguments."""

    __slots__ = ("files", "paths", "switches", "thresholds")

    def __init__(self, argv: Sequence[str]) -> None:
        self.switches: set[str] = set()
        self.thresholds: dict[str, int] = {}
        self.files: dict[str, str] = {}
        self.paths: list[str] = []
        for argument in argv:
            if argument.startswith("-") and argument != "-":
                self._add(argument[1:])
            else:
                self.paths.append(argument)
        is_batch = "batch" in self.switches
        if len(self.paths) != (2 if is_batch else 3):
            wanted = "a dictionary and a job list" if is_batch else "a dictionary, a source and a target"
            raise UsageError(f"expected {wanted}, but got {len(self.paths)} file names")
        if is_batch and self.files:
            raise UsageError(f"-{min(self.files)} cannot be used with -batch")
        if self.paths.count("-") > 1:
            raise UsageError("standard input can be only one of the files")

    def _add(self, flag: str) -> None:
        name, equals, value = flag.partition("=")
        if not equals:
            name = flag.rstrip("0123456789").removesuffix("-")
            value = flag[len(name) :]
        if flag in _SWITCHES:
            self.switches.add(flag)
        elif name in _THRESHOLDS or name in _IGNORED_NUMBERS:
            digits = value.removeprefix("-")
            if not (digits.isascii() and digits.isdigit() and len(digits) < 10):
                raise UsageError(f"-{name} takes a whole number, as in -{name}=30")
            if name in _THRESHOLDS:
                self.thresholds[name] = int(value)
        elif name in _FILES:
            if not (equals and value):
                raise UsageError(f"-{name} takes a file name, as in -{name}=FILE")
            self.files[name] = value
        elif flag == "dictbuild":
            raise UsageError(
                "-dictbuild is not offered; -autodict=FILE or `paralign lexicon` builds a dictionary"
            )
        else:
            raise UsageError(f"-{flag} is not a flag of hunalign")
