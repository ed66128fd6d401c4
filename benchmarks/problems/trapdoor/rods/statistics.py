"""Means over seeds and their 90 % intervals, with the scatter pooled over groups that have few seeds each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from dem.rods import FloatArray

CONFIDENCE = 0.9
_DRAWS = 4000


@dataclass(frozen=True)
class SampleMean:
    """A mean with its standard error. With no degrees of freedom the scatter is unknown."""

    mean: float
    error: float
    freedom: int

    @property
    def half_width(self) -> float:
        """Of the interval, by Student's t."""
        return float(stdtrit(self.freedom, (1 + CONFIDENCE) / 2) * self.error) if self.freedom else math.nan

    @property
    def low(self) -> float:
        return self.mean - self.half_width

    @property
    def high(self) -> float:
        return self.mean + self.half_width

    def minus(self, other: "SampleMean") -> "SampleMean":
        """The difference of two independent means that share one pooled scatter."""
        return SampleMean(self.mean - other.mean, math.hypot(self.error, other.error), self.freedom)

    def times(self, factor: float) -> "SampleMean":
        """The same in another unit."""
        return SampleMean(self.mean * factor, self.error * factor, self.freedom)

    def text(self, digits: int = 3) -> str:
        spread = f" ± {self.half_width:.{digits}f}" if self.freedom else ""
        return f"{self.mean:z.{digits}f}{spread}"


class DerivedValue(NamedTuple):
    """A function of several means, with the ends of its interval. They are NaN if the scatter is unknown."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, values: FloatArray) -> "DerivedValue":
        """From the function's values on the rows of `plausible_means`."""
        if values.size == 1:
            return cls(float(values[0]), math.nan, math.nan)
        low, high = np.quantile(values, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
        return cls(float(values[0]), float(low), float(high))

    def text(self) -> str:
        interval = f" ({self.low:.2f} to {self.high:.2f})" if math.isfinite(self.low) else ""
        return f"{self.value:.2f}{interval}"


def pooled(groups: Sequence[ArrayLike], *, relative: bool = False) -> list[SampleMean]:
    """Each group's mean. The groups share one standard deviation or, if `relative`, one ratio of it to the mean.

    >>> [mean.text(2) for mean in pooled([[1, 2, 3], [10]])]
    ['2.00 ± 1.69', '10.00 ± 2.92']
    """
    arrays = [np.asarray(group, dtype=float) for group in groups]
    scales = [abs(array.mean()) or 1.0 if relative else 1.0 for array in arrays]
    freedom = sum(array.size - 1 for array in arrays)
    squares = sum(np.sum((array - array.mean()) ** 2) / scale**2 for array, scale in zip(arrays, scales, strict=True))
    deviation = math.sqrt(squares / freedom) if freedom else math.nan
    return [
        SampleMean(float(array.mean()), float(deviation * scale / math.sqrt(array.size)), freedom)
        for array, scale in zip(arrays, scales, strict=True)
    ]


def slope(x: FloatArray, y: FloatArray) -> SampleMean:
    """The slope of a least-squares line."""
    across, up = x - x.mean(), y - y.mean()
    gradient = float(across @ up / (across @ across))
    freedom = across.size - 2
    variance = np.sum((up - gradient * across) ** 2) / freedom if freedom else math.nan
    return SampleMean(gradient, math.sqrt(variance / (across @ across)), freedom)


def plausible_means(samples: Sequence[SampleMean]) -> FloatArray:
    """Rows of means that the data allow, to carry their intervals through any function. Row 0 is the means."""
    means, errors = np.array([(sample.mean, sample.error) for sample in samples]).T
    freedom = samples[0].freedom
    if not freedom:
        return means[None]
    random = np.random.default_rng(0)
    widening = np.sqrt(freedom / random.chisquare(freedom, (_DRAWS, 1)))
    return np.vstack([means, means + errors * widening * random.standard_normal((_DRAWS, means.size))])


def span_text(values: ArrayLike, style: str) -> str:
    """The least and the greatest, or the one value if they read alike.

    >>> span_text([3, 1.2, 2], ".0f"), span_text([1.2, 0.9], ".0f")
    ('1 to 3', '1')
    """
    low, high = format(np.min(values), style), format(np.max(values), style)
    return low if low == high else f"{low} to {high}"


def error_span(errors: ArrayLike) -> str:
    """The same for relative errors, in per cent.

    >>> error_span([-0.04, 0.1])
    '-4 to +10 %'
    """
    return f"{span_text(100 * np.asarray(errors), '+z.0f')} %"
