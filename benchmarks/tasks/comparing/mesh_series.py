"""The observed order and the grid convergence index of another solver's results on three or more meshes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.core.convergence import richardson
from benchmarks.core.errors import InputError
from benchmarks.core.readings import Columns, Reading
from benchmarks.report.wording import measure, share

_MOST_MESHES = 50
_PLACE_DIGITS = 6
_PLAUSIBLE_ORDERS = (0.5, 5.1)
"""Up to that of a displacement on quartic elements, the highest that geotechnical programs offer."""
_CAPPED_ORDER, _CAPPED_SAFETY = 2.0, 3.0


def split_by_mesh(data: Columns) -> list[Columns]:
    """A file with a column of mesh sizes, as one set of columns for each size."""
    if "mesh_size" not in data.values:
        return [data]
    sizes = data.values["mesh_size"]
    if sizes.min() <= 0:
        raise InputError(f"{data.name}, row {data.rows[int(sizes.argmin())]}: a mesh size must be positive")
    if np.unique(sizes).size > _MOST_MESHES:
        raise InputError(f"{data.name} has more than the limit of {_MOST_MESHES} mesh sizes")
    return [
        replace(data, values={k: v[own] for k, v in data.values.items()}, rows=np.array(data.rows)[own].tolist())
        for own in (sizes == size for size in np.unique(sizes)[::-1])
    ]


def mesh_sizes(
    sets: Sequence[Columns], readings: Sequence[Reading], stated: Sequence[float]
) -> tuple[list[float], str]:
    """Each set's mesh size, and the assumption that it rests on if the user gave none. Each has one reading here."""
    if stated:
        if len(stated) != len(sets):
            raise InputError(f"--mesh-size gives {len(stated)} sizes for {len(sets)} sets of data")
        if len(set(stated)) < len(stated) or min(stated) <= 0:
            raise InputError("--mesh-size needs different, positive sizes")
        return list(stated), ""
    sizes = [float(data.values["mesh_size"][0]) for data in sets if "mesh_size" in data.values]
    if len(set(sizes)) == len(sets):
        return sizes, ""
    advice = "If they are meshes of other sizes, give --mesh-size; if they are not meshes, ignore the observed order."
    nodes = [np.unique(reading.x.round(_PLACE_DIGITS)) for reading in readings if not reading.places]
    spacings = [float(np.ptp(own) / max(own.size - 1, 1)) for own in nodes]
    if len({own.size for own in nodes}) == len(set(spacings) - {0}) == len(sets):
        return spacings, f"The files were taken as meshes whose sizes follow the spacing of their rows. {advice}"
    halving = [0.5**index for index in range(len(sets))]
    return halving, f"The files were taken as meshes that halve in size, coarsest first. {advice}"


def _at_one_place(readings: Sequence[Reading]) -> tuple[int, list[float]] | None:
    """The finest mesh's row with the peak value, among the places that all meshes reach, and their values there."""
    # It is slow to import, and few comparisons need it.
    from scipy.interpolate import CubicSpline

    finest = readings[0]
    shared = np.all(
        [np.isin(finest.x.round(_PLACE_DIGITS), other.x.round(_PLACE_DIGITS)) for other in readings], axis=0
    )
    inside = np.all([(finest.x >= other.x.min()) & (finest.x <= other.x.max()) for other in readings], axis=0)
    usable = shared if shared.any() else inside
    if not usable.any():
        return None
    row = int(np.argmax(np.where(usable, np.abs(finest.values), -1)))
    values = []
    for reading in readings:
        x, node = np.unique(reading.x.round(_PLACE_DIGITS), return_inverse=True)
        # A node that stands once for each of its elements has their mean.
        own = np.bincount(node, reading.values) / np.bincount(node)
        values.append(float(CubicSpline(x, own)(finest.x[row].round(_PLACE_DIGITS))) if x.size > 1 else float(own[0]))
    return row, values


def _capped(sizes: Sequence[float], values: Sequence[float]) -> tuple[float, float]:
    """The limit and the uncertainty at the capped order. Two meshes can agree by chance: the larger change counts."""
    powers = np.power(np.divide(sizes, sizes[0]), _CAPPED_ORDER)
    errors = np.diff(values) / np.diff(powers)
    return values[0] - float(errors[0]), _CAPPED_SAFETY * float(np.abs(errors).max())


def convergence_of(readings: Sequence[Reading], sizes: Sequence[float]) -> tuple[dict[str, Any], str, list[str]]:
    """One field's convergence on the three finest meshes, apart from any closed form: data, a sentence, warnings."""
    order = np.argsort(sizes)[:3]
    finest, place = readings[order[0]], _at_one_place([readings[index] for index in order])
    if place is None:
        return {"quantity": finest.name, "state": "no common place"}, f"{finest.name}: the meshes share no place.", []
    (row, values), sizes = place, [sizes[index] for index in order]
    found = richardson(sizes=sizes, values=values)
    where = f"{finest.name} at {finest.x_name} {measure(float(finest.x[row]), finest.x_unit)}"
    record = {"quantity": finest.name, "place": float(finest.x[row]), "state": found.state}
    if found.uncertainty is None or found.extrapolated is None:
        return record, f"{where}: the three finest meshes are {found.state}, so there is no observed order.", []
    limit, uncertainty, warnings = found.extrapolated, found.uncertainty, []
    lowest, highest = _PLAUSIBLE_ORDERS
    observed = "no observed order" if found.order is None else f"observed order {found.order:.2f}"
    doubt = f"{where}: the observed order is implausible, so the meshes are not yet converging steadily"
    if capped := not np.allclose(values, values[0], rtol=1e-9, atol=0) and (found.order or np.inf) > highest:
        limit, uncertainty = _capped(sizes, values)
        warnings = [
            f"{doubt}, or two of them agree by chance. The GCI caps it at {_CAPPED_ORDER:g}, and takes the larger of "
            f"the two changes with a factor of safety of {_CAPPED_SAFETY:g}. Try a further mesh."
        ]
    elif found.order and found.order < lowest:
        warnings = [f"{doubt}, or the field is singular there. Do not rely on the extrapolation."]
    index = uncertainty / (abs(values[0]) or float(finest.scale[row]))
    record |= {"observed_order": found.order, "extrapolated": limit, "grid_convergence_index": index}
    record["order_used"] = _CAPPED_ORDER if capped else found.order
    if found.order is None and not capped:
        return record, f"{where}: the two finest meshes agree to rounding, so there is {observed}.", []
    sentence = (
        f"{where}: {observed}{f' (capped at {_CAPPED_ORDER:g})' * capped}, grid convergence index (GCI) "
        f"{share(100 * index)} % of the finest value, extrapolated to {measure(limit, finest.unit)} where the closed "
        f"form gives {measure(float(finest.reference[row]), finest.unit)}."
    )
    return record, sentence, warnings
