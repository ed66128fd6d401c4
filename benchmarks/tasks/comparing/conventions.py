"""Says when data fit far better under another convention. It never changes them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.console import shell_word
from benchmarks.core.errors import InputError
from benchmarks.core.readings import Array, Conventions
from benchmarks.report.sentences import per_cent
from benchmarks.tasks.comparing.layouts import Layout, judge_by_data
from benchmarks.tasks.comparing.readings import DataSet, Reading

_FAR_BETTER = 3
_MOST_HINTS = 2
_PREFIXES = (1, 1e3, 1e-3, 1e6, 1e-6)
_LEAST_SCALE = 0.05
"""As a share of the formula's largest value."""


@dataclass(frozen=True)
class Fit:
    """The root-mean-square error that some changes to the data would leave."""

    error: float
    changes: Sequence[str]


def _rms(errors: Array | Sequence[float]) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


def _scale(reading: Reading) -> Array:
    """A row's own scale is its datum, which must not decide whether that datum is in the wrong unit."""
    sizes = np.abs(reading.reference)
    return reading.scale if reading.is_field or not sizes.any() else np.maximum(sizes, _LEAST_SCALE * sizes.max())


def _error(reading: Reading, factor: float = 1.0) -> float:
    """With the data multiplied by this factor."""
    return _rms((factor * reading.values - reading.reference) / _scale(reading))


def _other_abscissas(data: DataSet) -> Iterator[tuple[str, DataSet]]:
    """Other ways to read the places, in words that name their options."""
    values = data.columns.values
    stated = data.conventions
    if "angle" in values:
        origin = "crown" if "springline" in stated.angle_origin else "springline"
        words = f"the angle measured from the {origin} (--angle-origin {origin})"
        yield words, replace(data, conventions=replace(stated, angle_origin=origin))
        if np.abs(values["angle"]).max() <= 2.01 * np.pi:
            columns = replace(data.columns, values={**values, "angle": np.degrees(values["angle"])})
            yield "the angle in radians (--unit angle=rad)", replace(data, columns=columns)
    if "position" in values:
        origin = "centre" if stated.from_edge else "edge"
        words = f"position measured from the door's {origin} (--position-origin {origin})"
        yield words, replace(data, conventions=replace(stated, from_edge=not stated.from_edge))
        steps = np.diff(np.unique(values["position"]))
        if steps.size and not stated.block_width:
            words = f"each value as the mean over a block (--block-width {shell_word(f'{steps.min():g} m')})"
            yield words, replace(data, conventions=replace(stated, block_width=float(steps.min())))


def _best_sign_and_prefix(reading: Reading, stated: Conventions) -> Fit:
    errors = {sign * size: _error(reading, sign * size) for size in _PREFIXES for sign in (1, -1)}
    factor = min(errors, key=lambda factor: errors[factor])
    # Shrinking any data to nothing "improves" a bad enough fit, so the new fit must also be a good one.
    if errors[factor] * _FAR_BETTER > min(errors[1], _error(reading, 0)):
        return Fit(errors[1], [])
    changes = []
    if factor < 0:
        option = "drop its --flip or --sign" if reading.name in stated.negated else f"--flip {reading.name}"
        changes.append(f"{reading.name} of the opposite sign ({option})")
    if abs(factor) != 1:
        changes.append(f"{reading.name} multiplied by {abs(factor):g} (check its unit)")
    return Fit(errors[factor], changes)


def _best_fit(readings: Sequence[Reading], stated: Conventions) -> Fit:
    fits = [_best_sign_and_prefix(reading, stated) for reading in readings]
    return Fit(_rms([fit.error for fit in fits]), [change for fit in fits for change in fit.changes])


def convention_hints(data: DataSet, layout: Layout, readings: Sequence[Reading]) -> list[str]:
    """A sentence for each reading of the file that fits far better than the stated one."""
    band = data.band.value
    if all(np.abs(reading.differences).max() <= band for reading in readings):
        return []
    current = _rms([_error(reading) for reading in readings])
    # One column of the wrong sign is worth saying even when the others are poor.
    fits = [fit for fit in [_best_fit(readings, data.conventions)] if fit.changes]
    for words, other in _other_abscissas(data):
        try:
            other_readings = judge_by_data(other, layout).readings
        except InputError:
            continue
        fit = _best_fit(other_readings, data.conventions) if other_readings else None
        if fit and fit.error * _FAR_BETTER < current:
            fits.append(Fit(fit.error, [words, *fit.changes]))
    fits.sort(key=lambda fit: (fit.error, len(fit.changes)))
    return [
        f"{data.columns.name} fits far better with {' and '.join(fit.changes)}: the root-mean-square error would be "
        f"{per_cent(fit.error)}, not {per_cent(current)}. The data were used as stated."
        for fit in fits[:_MOST_HINTS]
        if fit.error <= _FAR_BETTER * max(fits[0].error, band)
    ]
