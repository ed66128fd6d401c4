import numpy as np
import pytest
from scipy import stats

from benchmarks.problems.trapdoor.rods.statistics import DerivedValue, plausible_means, pooled, slope


def test_a_difference_of_means_has_students_interval():
    first, second = [0.51, 0.58, 0.55, 0.49], [0.61, 0.57, 0.66]
    difference = (means := pooled([first, second]))[0].minus(means[1])
    assert (difference.low, difference.high) == pytest.approx(stats.ttest_ind(first, second).confidence_interval(0.9))


def test_pooled_intervals_cover_the_truth_nine_times_in_ten():
    random, truths, counts = np.random.default_rng(1), [0.7, 0.4, 0.2], [4, 4, 2]
    covered = []
    for _ in range(2000):
        groups = [truth * (1 + 0.06 * random.standard_normal(n)) for truth, n in zip(truths, counts, strict=True)]
        covered.append([e.low < truth < e.high for e, truth in zip(pooled(groups, relative=True), truths, strict=True)])
    assert np.mean(covered, axis=0) == pytest.approx([0.9] * 3, abs=0.025)


def test_slope_matches_linear_regression():
    x, y = np.array([[0, 1, 1, 2, 5], [3.0, 2.1, 2.6, 1.0, -2.5]])
    found, reference = slope(x, y), stats.linregress(x, y)
    assert (found.mean, found.error, found.freedom) == pytest.approx((reference.slope, reference.stderr, 3))


def test_draws_reproduce_the_interval():
    (mean,) = pooled([[1.0, 1.2, 0.9, 1.4, 1.1]])
    found = DerivedValue.of(plausible_means([mean])[:, 0])
    assert found == pytest.approx((mean.mean, mean.low, mean.high), abs=0.015)
