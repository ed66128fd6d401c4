"""The rod tests as jobs: JSON in, JSON out, rounded so that a whole campaign can be kept in a repository."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from benchmarks.core.job import Job, Result
from dem import Apparatus, Material, Solver, biaxial_test, column_test, trapdoor_test
from dem.apparatus import require_feasible, rod_count
from dem.column import require_column
from dem.named import MODEL_VERSION
from dem.pictures import Picture

BIAXIAL_RODS = 1200

_STILL_CONTACTS = 3500
_FRAME_CONTACTS = 1500
_MOST_PICTURED_RODS = 8000
_PICTURE_WIDTH = 2.5
"""In door widths."""


def bed_job(
    material: Material,
    apparatus: Apparatus,
    *,
    seed: int,
    solver: Solver | None = None,
    pictures: int = 0,
    mirrored: bool = False,
) -> Job:
    """One bed in the trapdoor box. A bed that is too large is refused here, before any work starts."""
    require_feasible(material, apparatus, solver)
    solver = solver or Solver.suited_to(material, apparatus)
    steps = 1.4 * apparatus.travel / (solver.door_speed * solver.step)
    per_rod = 8e-4 + steps * (2.6e-6 + 4e-8 * solver.iterations)
    seconds = per_rod * apparatus.rod_count(material)
    tables = {"material": _material(material), "apparatus": _tidy(asdict(apparatus)), "solver": _tidy(asdict(solver))}
    # Options that are not used stay out of the key, so that beds saved without them are still found.
    if apparatus.far_scale == 1:
        del tables["apparatus"]["far_scale"]
    options = {"seed": seed, "pictures": pictures}
    if mirrored:
        options["mirrored"] = True
    return Job(rod_bed, tables | options, seconds=seconds, version=MODEL_VERSION)


def sample_job(material: Material, *, pressure: float, seed: int, rods: int = BIAXIAL_RODS) -> Job:
    """One biaxial sample."""
    inputs = {"material": _material(material), "pressure": pressure, "seed": seed, "rods": rods}
    return Job(rod_sample, _tidy(inputs), seconds=4e-3 * rods, version=MODEL_VERSION)


def column_job(material: Material, *, width: float, height: float, seed: int, frames: int = 0, **options: float) -> Job:
    """One column. `options` are those of `dem.column_test`."""
    require_column(material, width=width, height=height)
    inputs = {"material": _material(material), "width": width, "height": height, "seed": seed, "frames": frames}
    seconds = 3e-3 * rod_count(material, width=width, height=height)
    return Job(rod_column, _tidy(inputs | options), seconds=seconds, version=MODEL_VERSION)


def _material(material: Material) -> dict[str, Any]:
    """A material as a job's input. `densest` stays out unless it is set, so that older saved jobs are still found."""
    table = _tidy(asdict(material))
    if not material.densest:
        del table["densest"]
    return table


def _tidy(table: Mapping[str, Any]) -> dict[str, Any]:
    """The same job must have the same key whether its 0.15 m came as "150 mm" or as 1.5 × 0.1 m."""
    return {key: float(f"{value:.12g}") if isinstance(value, float) else value for key, value in table.items()}


def _digits(values: Any, count: int = 5) -> Any:
    """Rounded to `count` digits of the largest value."""
    largest = np.abs(values).max(initial=0) or 1.0
    return np.round(values, count - 1 - int(np.floor(np.log10(largest))))


def rod_bed(*, material: dict[str, Any], apparatus: dict[str, Any], solver: dict[str, Any], **options: Any) -> Result:
    """The job of `bed_job`. Saved jobs are found by the names of this function and of the two like it."""
    box = Apparatus(**apparatus)
    test = trapdoor_test(material=Material(**material), apparatus=box, solver=Solver(**solver), **options)
    half_width = _PICTURE_WIDTH * box.door_width / 2
    return {
        "travel": _digits(test.travel, 7),
        "block_edges": _digits(test.block_edges, 9),
        "block_pressures": _digits(test.block_pressures),
        "door_pressures": _digits(test.door_pressures),
        "door_pressure": test.door_pressure,
        "second_half_from": int(test.second_half.argmax()),
        "bed_pressure": test.bed_pressure,
        "rod_count": test.rod_count,
        "solid_fraction": test.solid_fraction,
        "solid_fractions": _digits(test.solid_fractions),
        "weight_balance": test.weight_balance,
        "overlap": test.overlap,
        "settled": test.settled,
        "steps": test.steps,
        "contact_solver": test.contact_solver,
        "stresses": test.stresses and {name: _digits(grid, 4) for name, grid in asdict(test.stresses).items()},
        "chains": [
            _chains(picture, half_width, _STILL_CONTACTS if picture is test.pictures[-1] else _FRAME_CONTACTS)
            for picture in test.pictures
        ],
        "rods": _moved_rods(test.pictures[-1], half_width) if test.pictures else None,
    }


def _chains(picture: Picture, half_width: float, most: int) -> Result:
    """The strongest contacts near the door, as lines between the rods' centres."""
    ends = picture.centres[picture.pairs].reshape(-1, 4)
    near = np.flatnonzero(np.abs(ends[:, [0, 2]]).max(axis=1) < half_width)
    strongest = np.sort(near[np.argsort(-picture.forces[near])[: min(most, near.size // 2)]])
    forces = picture.forces[strongest]
    return {"travel": picture.travel, "ends": _digits(ends[strongest], 4), "forces": _digits(forces, 3)}


def _moved_rods(picture: Picture, half_width: float) -> Result:
    """The rods near the door. Where there are too many to draw, every n-th stands for its neighbours."""
    near = np.flatnonzero(np.abs(picture.centres[:, 0]) < half_width)
    every = math.ceil(near.size / _MOST_PICTURED_RODS)
    shown = near[::every]
    return {
        "centres": _digits(picture.centres[shown], 4),
        "radii": _digits(picture.radii[shown] * np.sqrt(every), 3),
        "moved": _digits(np.hypot(*picture.displacements[shown].T), 3),
        "every": every,
    }


def rod_sample(*, material: dict[str, Any], pressure: float, seed: int, rods: int) -> Result:
    test = biaxial_test(material=Material(**material), pressure=pressure, seed=seed, rods=rods)
    curves = ("axial_strain", "volume_strain", "axial_stress", "lateral_stress")
    scalars = ("peak_stresses", "friction_angle", "dilation_angle", "solid_fraction", "overlap", "rod_count")
    return {name: _digits(getattr(test, name)) for name in curves} | {name: getattr(test, name) for name in scalars}


def rod_column(*, material: dict[str, Any], **inputs: Any) -> Result:
    test = column_test(material=Material(**material), **inputs)
    depths, edges = np.histogram(
        test.centres[:, 0], np.arange(0, 2 * test.reach, 5 * material["large_diameter"]), weights=np.pi * test.radii**2
    )
    scalars = ("final_height", "reach", "solid_fraction", "duration", "settled")
    return {name: getattr(test, name) for name in scalars} | {
        "reach_of": {f"{share:g}": test.reach_of(share) for share in (0.99, 0.995, 0.999, 1)},
        "profile": {
            "x": _digits((edges[1:] + edges[:-1]) / 2, 4),
            "depth": _digits(depths / (np.diff(edges) * test.solid_fraction), 4),
        },
        "radii": _digits(test.radii, 3) if test.frames else [],
        "frames": [{"time": frame.time, "centres": np.round(frame.centres, 4)} for frame in test.frames],
    }
