"""The observed order and the grid convergence index of another solver's results on three or more meshes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchmarks.core.convergence import richardson
from benchmarks.core.errors import InputError
from benchmarks.core.readings import Columns
from benchmarks.report.wording import measure, share
from benchmarks.tasks.comparing.readings import Reading

_MOST_MESHES = 50
_PLACE_DIGITS = 6
_LOWEST_ORDER = 0.5
_HIGHEST_ORDER = 5.1
"""Just above that of a displacement on quartic elements, the highest that geotechnical programs offer."""
_CAPPED_ORDER = 2.0
_CAPPED_SAFETY = 3.0


@dataclass(frozen=True)
class MeshStudy:
    """One field's convergence: as JSON values, in a sentence, and with any doubt about it."""

    record: Mapping[str, Any]
    sentence: str
    warning: str = ""


def split_by_mesh(data: Columns) -> list[Columns]:
    """A file with a column of mesh sizes, as one set of columns for each size, coarsest first."""
    if "mesh_size" not in data.values:
        return [data]
    sizes = data.values["mesh_size"]
    if sizes.min() <= 0:
        raise InputError(f"{data.name}, row {data.rows[int(sizes.argmin())]}: a mesh size must be positive")
    if np.unique(sizes).size > _MOST_MESHES:
        raise InputError(f"{data.name} has more than the limit of {_MOST_MESHES} mesh sizes")
    meshes = []
    for size in np.unique(sizes)[::-1]:
        values = {name: column[sizes == size] for name, column in data.values.items()}
        meshes.append(replace(data, values=values, rows=np.array(data.rows)[sizes == size].tolist()))
    return meshes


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
    meshes = [np.unique(reading.x.round(_PLACE_DIGITS)) for reading in readings if reading.is_field]
    spacings = [float(np.ptp(nodes) / max(nodes.size - 1, 1)) for nodes in meshes]
    if len({nodes.size for nodes in meshes}) == len(set(spacings) - {0}) == len(sets):
        return spacings, f"The files were taken as meshes whose sizes follow the spacing of their rows. {advice}"
    halving = [0.5**index for index in range(len(sets))]
    return halving, f"The files were taken as meshes that halve in size, coarsest first. {advice}"


def _peak_point(readings: Sequence[Reading]) -> int | None:
    """The finest mesh's point with the largest value, among the places that all meshes have, or else reach."""
    finest = readings[0]
    places = finest.x.round(_PLACE_DIGITS)
    shared = np.all([np.isin(places, other.x.round(_PLACE_DIGITS)) for other in readings], axis=0)
    inside = np.all([(finest.x >= other.x.min()) & (finest.x <= other.x.max()) for other in readings], axis=0)
    usable = shared if shared.any() else inside
    return int(np.argmax(np.where(usable, np.abs(finest.values), -1))) if usable.any() else None


def _value_at(reading: Reading, place: float) -> float:
    # It is slow to import, and few comparisons need it.
    from scipy.interpolate import CubicSpline

    places, node = np.unique(reading.x.round(_PLACE_DIGITS), return_inverse=True)
    # A node that stands once for each of its elements has their mean.
    means = np.bincount(node, reading.values) / np.bincount(node)
    return float(CubicSpline(places, means)(np.round(place, _PLACE_DIGITS))) if places.size > 1 else float(means[0])


def _capped(sizes: Sequence[float], values: Sequence[float]) -> tuple[float, float]:
    """The limit and the uncertainty at the capped order. Two meshes can agree by chance: the larger change counts."""
    powers = np.power(np.divide(sizes, sizes[0]), _CAPPED_ORDER)
    errors = np.diff(values) / np.diff(powers)
    return values[0] - float(errors[0]), _CAPPED_SAFETY * float(np.abs(errors).max())


def convergence_of(readings: Sequence[Reading], sizes: Sequence[float]) -> MeshStudy:
    """One field's convergence on the three finest meshes, apart from any closed form."""
    finest_three = np.argsort(sizes)[:3]
    readings = [readings[index] for index in finest_three]
    sizes = [sizes[index] for index in finest_three]
    finest = readings[0]
    point = _peak_point(readings)
    if point is None:
        nowhere = {"quantity": finest.name, "state": "no common place"}
        return MeshStudy(nowhere, f"{finest.name}: the meshes share no place.")
    values = [_value_at(reading, finest.x[point]) for reading in readings]
    estimate = richardson(sizes=sizes, values=values)
    record: dict[str, Any] = {"quantity": finest.name, "place": float(finest.x[point]), "state": estimate.state}
    if estimate.uncertainty is None or estimate.extrapolated is None:
        return _in_words(record, finest, point)
    changing = not np.allclose(values, values[0], rtol=1e-9, atol=0)
    capped = changing and (estimate.order or np.inf) > _HIGHEST_ORDER
    limit, uncertainty = _capped(sizes, values) if capped else (estimate.extrapolated, estimate.uncertainty)
    record["observed_order"] = estimate.order
    record["extrapolated"] = limit
    record["grid_convergence_index"] = uncertainty / (abs(values[0]) or float(finest.scale[point]))
    record["order_used"] = _CAPPED_ORDER if capped else estimate.order
    return _in_words(record, finest, point)


def _in_words(record: Mapping[str, Any], finest: Reading, point: int) -> MeshStudy:
    where = f"{finest.name} at {finest.abscissa.name} {measure(record['place'], finest.abscissa.unit)}"
    if "extrapolated" not in record:
        return MeshStudy(
            record, f"{where}: the three finest meshes are {record['state']}, so there is no observed order."
        )
    if record["order_used"] is None:
        return MeshStudy(record, f"{where}: the two finest meshes agree to rounding, so there is no observed order.")
    order = record["observed_order"]
    observed = "no observed order" if order is None else f"observed order {order:.2f}"
    doubt = f"{where}: the observed order is implausible, so the meshes are not yet converging steadily"
    warning = ""
    if record["order_used"] != order:
        observed += f" (capped at {_CAPPED_ORDER:g})"
        warning = (
            f"{doubt}, or two of them agree by chance. The GCI caps it at {_CAPPED_ORDER:g}, and takes the larger of "
            f"the two changes with a factor of safety of {_CAPPED_SAFETY:g}. Try a further mesh."
        )
    elif order < _LOWEST_ORDER:
        warning = f"{doubt}, or the field is singular there. Do not rely on the extrapolation."
    sentence = (
        f"{where}: {observed}, grid convergence index (GCI) {share(100 * record['grid_convergence_index'])} % of the "
        f"finest value, extrapolated to {measure(record['extrapolated'], finest.unit)} where the closed form gives "
        f"{measure(float(finest.reference[point]), finest.unit)}."
    )
    return MeshStudy(record, sentence, warning)
