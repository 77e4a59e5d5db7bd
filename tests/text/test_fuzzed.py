"""The fuzzer's seeds, and inputs of the kinds that have shown faults."""

import pytest
from reader_checks import check
from reader_seeds import SEEDS

CASES = {
    "an unfinished character at the end": ("document", b"left\xe2\x80"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_fault_once_found_stays_mended(tmp_path, case):
    check(*CASES[case], tmp_path)


@pytest.mark.parametrize("reader", SEEDS)
def test_a_seed_cut_short_is_read_soundly_or_refused_in_one_line(tmp_path, reader):
    for seed in SEEDS[reader]:
        for size in range(len(seed), -1, -(len(seed) // 15 + 1)):
            check(reader, seed[:size], tmp_path)
