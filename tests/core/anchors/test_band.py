import math
import random
from array import array

import numpy as np
import pytest

from paralign._core import anchors as band


def noisy_points(n, seed):
    rng = random.Random(seed)
    x = sorted(rng.sample(range(20 * n), n))
    y = [rng.randrange(20 * n) if rng.random() < 0.1 else round(1.1 * k + rng.gauss(0, 9)) for k in x]
    return array("i", x), array("i", y)


def distances(x, y):
    return np.abs(np.array(y) - np.polyval(np.polyfit(x, y, 1), x))


def plain_histogram_filter(x, y):
    away = distances(x, y) - distances(x, y).min()
    n_classes = math.ceil(1 + math.log2(len(x)))
    classes = np.minimum((away / max(away.max() / n_classes, 1)).astype(int), n_classes - 1)
    gap = min(set(range(n_classes + 1)) - set(classes))
    return list(np.flatnonzero(classes < gap))


def plain_band_filter(x, y, prediction):
    n, away, centred = len(x), distances(x, y), np.array(x) - np.mean(x)
    deviation = math.sqrt((away**2).sum() / (n - 2))
    error = band.multiplier(n) * deviation * np.sqrt(prediction + 1 / n + centred**2 / (centred**2).sum())
    return list(np.flatnonzero(away <= error))


@pytest.mark.parametrize("n", [3, 4, 8, 9, 30, 120, 121, 547])
@pytest.mark.parametrize("seed", range(5))
def test_line_and_filters_equal_the_plain_ones(n, seed):
    x, y = noisy_points(n, seed)
    assert band.regression_line(x, y)[:2] == pytest.approx(np.polyfit(x, y, 1))
    assert list(band.passing(x, y, band=False)) == plain_histogram_filter(x, y)
    for prediction in (False, True):
        kept = band.passing(x, y, histogram=False, prediction=prediction)
        assert list(kept) == plain_band_filter(x, y, prediction)


def test_multiplier_is_students_t_up_to_120_points():
    stats = pytest.importorskip("scipy.stats")
    for n in range(3, 121):
        assert band.multiplier(n) == pytest.approx(stats.t.ppf(0.9995, n - 2), abs=0.002)
    assert band.multiplier(121) == 3.27


@pytest.mark.parametrize(
    ("x", "y"),
    [([5], [9]), ([1, 2], [90, 3]), ([4, 4, 4], [7, 7, 7]), (range(0, 900, 3), range(5, 2105, 7))],
)
def test_few_or_collinear_points_all_pass(x, y):
    assert list(band.passing(array("i", x), array("i", y))) == list(range(len(x)))


def test_points_of_unequal_number_are_refused():
    with pytest.raises(ValueError, match="same size"):
        band.passing(array("i", [1, 2]), array("i", [1]))
