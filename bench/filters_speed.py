"""Times `detect_mt` and `filter_pairs` on one core, on 800,000 English words and their Chinese translation.

python bench/filters_speed.py
"""

import time
from itertools import accumulate

import sets

from paralign.filters.machine import detect_mt
from paralign.filters.rules import filter_pairs

N_WORDS = 800_000
DOCUMENT = 25  # sentence pairs


def best_of_three(task):
    times = []
    for _ in range(3):
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    units = (
        unit for name in ("bible", "ldc", "academic") for d in sets.documents(name) for unit in d.units()
    )
    pairs = [(" ".join(source), "".join(target)) for source, target in units]
    totals = [total for total in accumulate(len(source.split()) for source, _ in pairs) if total <= N_WORDS]
    pairs = pairs[: len(totals)]
    documents = [tuple(zip(*pairs[k : k + DOCUMENT], strict=True)) for k in range(0, len(pairs), DOCUMENT)]
    print(f"{totals[-1]:,} words, {len(pairs):,} sentence pairs, {len(documents):,} documents")
    print(f"detect_mt     {best_of_three(lambda: detect_mt(documents, threads=1)):.2f} s")
    print(f"filter_pairs  {best_of_three(lambda: list(filter_pairs(pairs))):.2f} s")
