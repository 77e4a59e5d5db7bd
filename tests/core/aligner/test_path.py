"""The calibration of a path's probabilities against its formula."""

import math

import pytest
from bitexts import NO_PINS
from hypothesis import given, settings
from marked_texts import marked_texts

from paralign._core.aligner import BeadScorer, Refiner
from paralign.settings import Settings


@given(marked_texts)
@settings(max_examples=10)
def test_calibration_is_linear_in_the_log_odds_and_keeps_under_its_ceiling(case):
    scorer = BeadScorer(case.rates(), [(1, 1), (1, 2), (2, 1)], None, NO_PINS, Settings())
    case.path.open_range(0, len(case.path), 3)
    path = Refiner(scorer, None, Settings()).refine(case.path, 0, len(case.path))
    plain = path.between(*case.bitext.corners)[2]
    odds = [math.exp(-0.3) * (p / (1 - p)) ** 0.8 for p in plain]
    calibrated = path.between(*case.bitext.corners, 0.8, -0.3, 0.9)[2]
    assert list(calibrated) == pytest.approx([0.9 * x / (1 + x) for x in odds], abs=1e-4)
