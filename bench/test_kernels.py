"""The default aligner's kernels, each on one novel: ``python -m pytest bench/test_kernels.py``."""

from array import array

import pytest

from paralign._core.aligner import N_COUNTS, Direction
from paralign._core.anchors import Chainer
from paralign.lexicon.cognates import cognates
from paralign.lexicon.learned import learn
from paralign.sentences.bitext import Bitext
from paralign.sentences.corridor import Sketcher
from paralign.sentences.pairs import Pair
from paralign.sentences.passes import Passes
from paralign.settings import Settings
from paralign.text.tokens import Tokens

SETTINGS = Settings()
NOTHING_KNOWN = array("d", [0]) * N_COUNTS


@pytest.fixture(scope="module")
def novel():
    try:
        import sets
    except SystemExit as missing:
        pytest.skip(str(missing))
    [document] = sets.documents("orwell")
    return Pair(document.source, document.target)


@pytest.fixture(scope="module")
def bitext(novel):
    return Bitext([novel], None, None, SETTINGS, 1)


@pytest.fixture(scope="module")
def passes(bitext):
    passes = Passes(bitext, NOTHING_KNOWN, 6, SETTINGS, 1)
    passes.run(2, None)
    return passes


def test_tokens(benchmark, novel):
    assert len(benchmark(Tokens, novel.source)) == len(novel.source)


def test_cognates(benchmark, bitext):
    assert len(benchmark(cognates, *(half.tokens.vocabulary for half in bitext.halves), SETTINGS)) > 100


def test_anchors(benchmark, bitext):
    chainer = Chainer(
        bitext.source, bitext.target, bitext.prior, SETTINGS.anchor_count, SETTINGS.anchor_share
    )
    assert benchmark(chainer.anchors, 0, 0, *bitext.corners[1], SETTINGS.anchor_spacing)


def test_sketch_without_anchors(benchmark, bitext):
    sketcher = Sketcher(bitext.source, bitext.target, NOTHING_KNOWN, 6, SETTINGS)
    assert len(benchmark(sketcher.join, bitext.corners)) > 6000


def test_links(benchmark, bitext, passes):
    counts = benchmark(learn, bitext.source, bitext.target, passes.path, bitext.prior, SETTINGS, 1)
    assert len(counts.table) > len(bitext.prior.table)


@pytest.mark.parametrize("rescore", [False, True])
def test_search(benchmark, passes, rescore):
    sides = passes.bitext.source, passes.bitext.target
    directions = tuple(Direction(*sides, passes.counts, reverse, SETTINGS) for reverse in (False, True))

    def search():
        passes.path.open_range(0, len(passes.path), SETTINGS.radius)
        passes._search(directions, SETTINGS, rescore)

    benchmark(search)
    assert len(passes.path) > 6000
