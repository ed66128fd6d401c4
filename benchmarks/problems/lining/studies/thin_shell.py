"""Einstein and Schwartz's thin shell against the FEM and the thick ring, as the lining thickens."""

from collections.abc import Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from analytic import lining
from benchmarks.core.case import Number, Section
from benchmarks.core.findings import Basis, Comparison, Findings, Table, validate, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.problems._shared.sketching import DASHES
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.formulas import thin_ring
from benchmarks.problems.lining.judge import run_fem

_INTERFACES = ("no-slip", "full-slip")
_MEASURES = ("thrust", "moment amplitude", "whole moment")
_MARKED = np.array([0.001, 0.003, 0.01, 0.03, 0.1, 0.3])
"""The t/b at which the FEM is solved."""
_CURVE = np.geomspace(0.001, 0.3, 200)
"""The t/b at which the thick ring stands in for it."""
_PLACES = np.c_[[0, 90]]
_AS_IN_THE_CASE = _MARKED.size
"""Where the case's own thickness stands among the points that the FEM solves."""


class Settings(Section):
    known_forces_kn: tuple[Number, Number, Number]
    """Without slip: the mean thrust, its amplitude, and the moment's amplitude."""
    rock_modulus_ratio: Number = 2
    """Ē/E of a second, stiffer ground."""


def section_forces(*, points: list[dict[str, Any]]) -> Result:
    """Thrust and moment, at crown and springline, for each set of arguments."""
    rings = [run_fem(arguments, {}, estimate=False).ring(angle=[0, 90]) for arguments in points]
    return {"forces": [np.transpose([ring[name] for ring in rings]) for name in ("thrust", "moment")]}


class ShellCase(NamedTuple):
    """The case in one ground, as "Ē/E = 2", and with one interface."""

    ground: str
    interface: str

    @property
    def name(self) -> str:
        return f"{self.ground}, {self.interface}"


def _variants(case: LiningCase, settings: Settings) -> dict[ShellCase, dict[str, Any]]:
    """The arguments of each variant: the case's own ground first, and then rock."""
    lining_modulus = case.lining.youngs_modulus
    ground_moduli = (case.ground.youngs_modulus, lining_modulus / settings.rock_modulus_ratio)
    variants = {}
    for modulus, interface in product(ground_moduli, _INTERFACES):
        changes = {"ground_modulus": modulus, "interface": interface, "loading": "excavation"}
        variants[ShellCase(f"Ē/E = {lining_modulus / modulus:.3g}", interface)] = case.arguments() | changes
    return variants


def _points(arguments: dict[str, Any]) -> list[dict[str, Any]]:
    """The marked thicknesses, the case's own, and two that approach a shell: thinner, with the same axial stiffness."""
    radius = arguments["outer_radius"]
    axial_stiffness = arguments["lining_modulus"] * arguments["thickness"]
    marked = [arguments | {"thickness": ratio * radius} for ratio in _MARKED.tolist()]
    shells = [
        arguments | {"thickness": thickness, "lining_modulus": axial_stiffness / thickness}
        for thickness in (0.002 * radius, 0.001 * radius)
    ]
    return [*marked, arguments, *shells]


def plan(case: LiningCase, settings: Settings) -> dict[str, Job]:
    return {
        variant.name: Job(section_forces, {"points": _points(arguments)}, seconds=0.4)
        for variant, arguments in _variants(case, settings).items()
    }


def _forces(ring: Any) -> np.ndarray:
    """Indexed by [thrust or moment, crown or springline, point], as the FEM's are."""
    return np.array([ring.thrust(angle=_PLACES), ring.moment(angle=_PLACES)])


def _shell_forces(points: list[dict[str, Any]]) -> np.ndarray:
    return np.concatenate([_forces(thin_ring("einstein-schwartz", point)) for point in points], axis=-1)


def _thick_ring_forces(points: list[dict[str, Any]]) -> np.ndarray:
    return np.concatenate([_forces(lining.solve(**point)) for point in points], axis=-1)


def _errors(forces: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """A row for each of `_MEASURES`: the largest difference around the ring, over the peak."""
    thrust, moment = np.abs(forces - reference).max(axis=1) / np.abs(reference).max(axis=1)
    amplitude = np.abs((forces[1, 0] - forces[1, 1]) / (reference[1, 0] - reference[1, 1]) - 1)
    return np.array([thrust, amplitude, moment])


def _range_within(errors: np.ndarray, band: float) -> str:
    """The stretches of `_CURVE` on which the error is within the band."""
    edges = np.flatnonzero(np.diff(np.r_[False, errors <= band, False])).reshape(-1, 2)
    return ", ".join(f"{_CURVE[start]:.2g} to {_CURVE[end - 1]:.2g}" for start, end in edges) or "none"


def _figure(
    against_ring: Mapping[ShellCase, np.ndarray], against_fem: Mapping[ShellCase, np.ndarray], band: float
) -> Figure:
    grounds = dict.fromkeys(variant.ground for variant in against_ring)
    panels = []
    for ground, (row, measure) in product(grounds, enumerate(_MEASURES)):
        layers: list[Layer] = []
        for color, interface in enumerate(_INTERFACES):
            curve = 100 * against_ring[ShellCase(ground, interface)][row]
            points = 100 * against_fem[ShellCase(ground, interface)][row, : _MARKED.size]
            label = f"{interface}, against the thick ring"
            layers.append(Line(x=_CURVE, y=curve, label=label, color=color, dashes=DASHES[color]))
            layers.append(Markers(x=_MARKED, y=points, label=f"{interface}, against the FEM", color=color))
        layers.append(Level(y=100 * band, label=f"{100 * band:g} %", color="black"))
        panels.append(
            Panel(
                layers=layers,
                title=f"{measure}, {ground}",
                x_log=True,
                y_log=True,
                y_limits=(1e-3, 100),
                x_label="t / b",
                y_label="error [% of peak]",
            )
        )
    caption = "The thin shell's largest error around the ring. The whole moment includes a mean that the shell lacks."
    return Figure(name="error", caption=caption, panels=panels, columns=3)


def _check_known_forces(case: LiningCase, settings: Settings) -> Comparison:
    shell = thin_ring("einstein-schwartz", case.arguments() | {"interface": "no-slip", "loading": "excavation"})
    return verify(
        "known forces",
        value=np.abs([shell.thrust_mean, shell.thrust_amplitude, shell.moment_amplitude]) / 1e3,
        reference=settings.known_forces_kn,
        scale=[0.01, 0.01, 0.001],
        scale_name="last digit",
        tolerance=case.tolerances["rounding"],
        basis=Basis("coding", "Einstein-Schwartz", "known values"),
    )


def _thinnest_sentence(against_fem: Mapping[ShellCase, np.ndarray]) -> str:
    thrust, amplitude, moment = 100 * np.max([errors[:, 0] for errors in against_fem.values()], axis=0)
    return (
        f"At t/b = {_MARKED[0]:g} the shell's thrust is within {thrust:.2f} % of the FEM and its moment's "
        f"amplitude within {amplitude:.2f} %, but the whole moment is off by up to {moment:.0f} %: "
        "the shell has no mean moment."
    )


def assess(case: LiningCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    band = case.tolerances["idealisation"]
    against_ring = {}
    against_fem = {}
    thick_ring_errors = []
    validations = []
    for variant, arguments in _variants(case, settings).items():
        model = np.array(results[variant.name]["forces"])
        shell = _shell_forces(_points(arguments))
        curve = [arguments | {"thickness": _CURVE * arguments["outer_radius"]}]
        against_ring[variant] = _errors(_shell_forces(curve), _thick_ring_forces(curve))
        against_fem[variant] = _errors(shell, model)
        thick_ring_errors.append(_errors(_thick_ring_forces(_points(arguments)), model))
        if arguments["ground_modulus"] == case.ground.youngs_modulus:
            reference = model[..., _AS_IN_THE_CASE]
            validations.append(
                validate(
                    f"shell against FEM, {variant.interface}",
                    value=shell[..., _AS_IN_THE_CASE],
                    reference=reference,
                    scale=np.abs(reference).max(axis=1, keepdims=True),
                    scale_name="peak",
                    band=band,
                )
            )
    # The last point is half as thick as the one before. Only the thrust and the moment's amplitude converge.
    orders = [np.log2(errors[:2, -2] / errors[:2, -1]) for errors in against_fem.values()]
    checks = [
        _check_known_forces(case, settings),
        verify(
            "thick ring against FEM",
            value=thick_ring_errors,
            scale_name="peak",
            tolerance=case.tolerances["fields"],
            basis=Basis("model", "Kiyama", "FEM"),
        ),
        verify("order of the shell's error", value=orders, reference=1, tolerance=case.tolerances["order"]),
    ]
    table = Table(
        name="safe-range",
        caption=f"The t/b, of {_CURVE[0]:g} to {_CURVE[-1]:g}, at which the error is under {100 * band.value:g} %.",
        columns=["ground", "interface", *_MEASURES],
        rows=[
            [*variant, *(_range_within(row, band.value) for row in errors)] for variant, errors in against_ring.items()
        ],
    )
    figure = _figure(against_ring, against_fem, band.value)
    return Findings([*checks, *validations], [_thinnest_sentence(against_fem)], [figure], [table])


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["fields", "idealisation", "order", "rounding"],
    basis=Basis("model", "Einstein-Schwartz", "FEM"),
)
