"""Says when data fit far better under another convention. It never changes them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from benchmarks.core.errors import InputError
from benchmarks.core.readings import Array, Columns, Conventions, Reading
from benchmarks.report.wording import share
from benchmarks.tasks.comparing.readings import DataFile

_FAR_BETTER = 3
_MOST_HINTS = 2


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


def _other_axes(data: Columns, stated: Conventions) -> Iterator[tuple[list[str], Columns, Conventions]]:
    """Other ways to read the abscissa, with the options that ask for them."""
    if "angle" in data.values:
        origin = "crown" if "springline" in stated.angle_origin else "springline"
        yield (
            [f"the angle measured from the {origin} (--angle-origin {origin})"],
            data,
            replace(stated, angle_origin=origin),
        )
        if np.abs(data.values["angle"]).max() <= 2.01 * np.pi:
            turned = replace(data, values={**data.values, "angle": np.degrees(data.values["angle"])})
            yield ["the angle in radians (--unit angle=rad)"], turned, stated
    if "position" in data.values:
        origin = "centre" if stated.from_edge else "edge"
        words = f"position measured from the door's {origin} (--position-origin {origin})"
        yield [words], data, replace(stated, from_edge=not stated.from_edge)
        steps = np.diff(np.unique(data.values["position"]))
        if steps.size and not stated.block_width:
            words = f'each value as the mean over a block (--block-width "{steps.min():g} m")'
            yield [words], data, replace(stated, block_width=float(steps.min()))


def _best_reading(reading: Reading, stated: Conventions) -> tuple[float, list[str]]:
    """The column's error under the sign and metric prefix that suit it, and what they are."""
    errors = {
        (sign, size): _rms((sign * size * reading.values - reading.reference) / reading.scale)
        for size in (1, 1e3, 1e-3, 1e6, 1e-6)
        for sign in (1, -1)
    }
    sign, size = min(errors, key=lambda choice: errors[choice])
    # Shrinking any data to nothing "improves" a bad enough fit, so the new fit must also be a good one.
    if errors[sign, size] * _FAR_BETTER > min(errors[1, 1], _rms(reading.reference / reading.scale)):
        return errors[1, 1], []
    option = "drop its --flip or --sign" if reading.name in stated.negated else f"--flip {reading.name}"
    changes = [f"{reading.name} of the opposite sign ({option})"] * (sign < 0)
    return errors[sign, size], changes + [f"{reading.name} multiplied by {size:g} (check its unit)"] * (size != 1)


def convention_hints(file: DataFile, readings: Sequence[Reading], band: float) -> list[str]:
    """A sentence for each reading of the file that fits far better than the stated one."""
    data, stated = file.columns, file.conventions
    if all(np.abs(reading.errors).max() <= band for reading in readings):
        return []
    current = _rms(np.array([_rms(reading.errors) for reading in readings]))
    fits = []
    for words, columns, conventions in [([], data, stated), *_other_axes(data, stated)]:
        try:
            own = replace(file, columns=columns, conventions=conventions).readings() if words else readings
            best = [_best_reading(reading, stated) for reading in own]
        except InputError:
            continue
        error = _rms(np.array([error for error, _ in best]))
        changes = [*words, *(change for _, found in best for change in found)]
        # One column of the wrong sign is worth saying even when the others are poor.
        if changes and (not words or error * _FAR_BETTER < current):
            fits.append((error, len(changes), changes))
    return [
        f"{data.name} fits far better with {' and '.join(changes)}: the root-mean-square error would be "
        f"{share(error)}, not {share(current)}. The data were used as stated."
        for error, _, changes in sorted(fits)[:_MOST_HINTS]
        if error <= _FAR_BETTER * max(min(fits)[0], band)
    ]
