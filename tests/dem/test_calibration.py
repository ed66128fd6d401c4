import math

import numpy as np
import pytest

from dem import fit_friction

FRICTIONS = [0.25, 0.45, 0.8] * 4


def loads(random, slope=-280.0):
    """They are 1,200 at a friction of 0.33."""
    return 1200 + slope * np.log(np.array(FRICTIONS) / 0.33) + 30 * random.standard_normal(len(FRICTIONS))


def test_the_interval_holds_the_true_friction_nine_times_in_ten():
    random = np.random.default_rng(0)
    fits = [fit_friction(frictions=FRICTIONS, values=loads(random), target=1200) for _ in range(1000)]
    assert np.mean([fit.low < 0.33 < fit.high for fit in fits]) == pytest.approx(0.9, abs=0.03)


@pytest.mark.parametrize(("slope", "target"), [(-280, 1500), (-280, 800), (0, 1200)])
def test_nothing_is_extrapolated_or_read_from_scatter(slope, target):
    assert fit_friction(frictions=FRICTIONS, values=loads(np.random.default_rng(0), slope), target=target) is None


@pytest.mark.parametrize(
    ("frictions", "values", "message"),
    [
        ([0.3, 0.3, 0.3], [1, 2, 3], "two or more frictions"),
        ([0.3, 0.4, 0.5], [1, 2], "a value for each"),
        ([0.0, 0.4, 0.5], [1, 2, 3], "least friction"),
        ([0.3, 0.4, 0.5], [1, math.nan, 3], "finite"),
    ],
)
def test_a_fit_refuses_what_cannot_be_fitted(frictions, values, message):
    with pytest.raises(ValueError, match=message):
        fit_friction(frictions=frictions, values=values, target=2)
