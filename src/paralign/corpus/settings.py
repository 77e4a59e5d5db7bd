"""The sizes by which a crawl is cut into tasks. They shape the result, so none depends on the machine."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Sizes:
    """Sizes of text are in bytes, as it is filed."""

    n_buckets: int = 4096  # Sites are dealt into so many buckets by a hash of their names.
    parcel: int = 6_000_000  # A task reads this much input, and a worker files this much at a time.
    file_overhead: int = 4000  # Opening a file costs as much as reading this much.
    record: int = 100_000_000  # A longer line or record of a crawl is refused.
    batch: int = 2_500_000  # Sites are paired, aligned and cleaned in batches of about this much text.
    own_model: int = 5_000_000  # A larger batch is one large site, which learns a model of its own.
    sample: int = 1_200_000  # The languages and the model of a crawl are learned from this much text,
    n_sampled_sites: int = 8  # from at least so many sites, if there are so many.
    n_sampled_pairs: int = 50  # A sample that has fewer document pairs is drawn again,
    sample_growth: tuple[int, ...] = (1, 4, 16)  # at each of these multiples of its size in turn.
    n_partitions: int = 1024  # Sentence pairs are dealt into so many partitions by their hash.
    n_deduplicated: int = 500_000  # One task looks for duplicates among about so many.
    n_measured: int = 40  # So many sentence pairs of a document are tested for machine translation.
    screened: int = 20_000_000  # A crawl of more text is first tested for it
    screening_step: int = 5  # on one in so many document pairs.
    lexicon: int = 4_000_000  # The lexicon is drawn from about so many characters of the corpus.
    alone: int = 300_000  # So little input is not worth starting other processes.


SIZES = Sizes()
