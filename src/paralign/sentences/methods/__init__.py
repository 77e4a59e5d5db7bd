"""The published methods of sentence alignment, by name."""

from __future__ import annotations

from paralign import __version__
from paralign.sentences.methods import champollion, coefficients, lengths
from paralign.sentences.methods.texts import Texts, Translated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from paralign.lexicon.dictionary import Dictionary
    from paralign.sentences.pairs import Pair


def align_by(
    method: str,
    pairs: Sequence[Pair],
    dictionary: Dictionary | None,
    learned: Callable[[], Dictionary],
    *,
    max_bead: int = 6,
    n_threads: int = 1,
    signature: str = "",
) -> list[Any]:
    """An `Alignment` for each pair, or `Links` by ``coefficients``.

    A method that needs a dictionary and has none calls `learned`.
    """
    texts = Texts(pairs, max_bead, n_threads)
    results: list[Any]
    if method in ("length", "gale-church"):
        search = lengths.brown if method == "length" else lengths.gale_church
        results = texts.each(lambda k: search(texts.task(k)))
        note = "" if dictionary is None else f"{method} uses no words, so {dictionary.name} was not used"
    else:
        entries = learned() if dictionary is None else dictionary
        # Nazar counts identical words by a coefficient of their own.
        translated = Translated(texts.source, texts.target, entries, identical=method != "coefficients")
        if method == "coefficients":
            results = coefficients.align(texts, translated)
        else:
            results = champollion.align(texts, translated, fast=method == "fast-champollion")
        instead = f"{method} has no dictionary, so it used the learned lexicon of {len(entries):,} entries"
        note = instead if dictionary is None else translated.note
    for result in results:
        result.notes = (note,) if note else ()
        result.signature = signature or f"paralign:{__version__}|method:{method}"
    return results
