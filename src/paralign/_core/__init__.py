"""Compiled kernels: every loop over characters, tokens or cells. Private.

There is one extension for each stage, made of the parts in the folder of the same name.

On x86-64 the aligner's extension is built a second time, for AVX2, with the same results. Where the
processor has it, and PARALIGN_BASELINE is not set, its folder is searched first.
"""

import os

from paralign._core.common import has_avx2

if has_avx2() and not os.environ.get("PARALIGN_BASELINE"):
    __path__ = [*(os.path.join(folder, "avx2") for folder in __path__), *__path__]  # noqa: F821, RUF100
