"""Compiled kernels: every loop over characters, tokens or cells. Private.

On x86-64 the kernels that work on lanes are built a second time, for AVX2, with the same results. Where the
processor has it, and PARALIGN_BASELINE is not set, their folder is searched first.
"""

import os

from paralign._core.processor import has_avx2

if has_avx2() and not os.environ.get("PARALIGN_BASELINE"):
    __path__ = [*(os.path.join(folder, "avx2") for folder in __path__), *__path__]  # noqa: F821, RUF100
