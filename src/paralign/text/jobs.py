"""Job lists: a few paths on each line."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.text.decoding import read_text, split_lines
from paralign.text.streams import name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.streams import StrPath


class Jobs(list[tuple[str, ...]]):
    """The rows of a job list, with `notes` for the user on how it was read."""

    notes: list[str]


def read_jobs(path: StrPath, n_fields: int, encoding: str | None = None) -> Jobs:
    """The first `n_fields` paths on each line of `path`."""
    jobs = Jobs()
    text, jobs.notes = read_text(path, encoding)
    for number, line in enumerate(split_lines(text), 1):
        if line.strip():
            fields = [field.strip() for field in line.split("\t")][:n_fields]
            if len(fields) < n_fields or not all(fields):
                raise InputError(
                    f"{name_of(path)}: line {number}: expected {n_fields} paths with tabs between"
                )
            jobs.append(tuple(fields))
    return jobs
