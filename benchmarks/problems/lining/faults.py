"""What `check-power` tries: right formulas, and single faults, each one replacement in `paper_formula`'s source."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from analytic import lining
from benchmarks.core.problem import Subject
from benchmarks.problems._shared.faults import changed, rounded
from benchmarks.problems.lining import paper_formula
from benchmarks.problems.lining.fields import PLACES, closed_quantities
from benchmarks.problems.lining.space import SPACE


class Fault(NamedTuple):
    """A replacement. `cause` is a phrase that the diagnosis should hold, for a fault of a kind that it knows."""

    old: str
    new: str
    cause: str = ""
    also_true: tuple[str, ...] = ()


# Two lines of the formula's source to which a fault can be added, and what turns either material to plane stress.
_MODULI = "nu, nu_l, e_l = ground_poisson_ratio, lining_poisson_ratio, lining_modulus / ground_modulus"
_PLANE_STRESS = "; {0} *= (1 + 2 * {1}) / (1 + {1}) ** 2; {1} /= 1 + {1}"
_STRESS_IN_LINING = _PLANE_STRESS.format("lining_modulus", "lining_poisson_ratio")
_STRESS_IN_GROUND = _PLANE_STRESS.format("ground_modulus", "ground_poisson_ratio")
_FIRST = "b, a = outer_radius, 1 - thickness / outer_radius"

# A fault in equations that only one kind of case uses is confined to that kind.
_NO_SLIP = "only where the interface is no-slip"
_FULL_SLIP = "only where the interface is full-slip"
_EXCAVATION = "only where the loading is excavation"

FAULTS = {
    # The faults of the transcribed text.
    "transcribed eq 15: λ for λ̄": Fault("a**2 + mu_l / sum_l", "a**2 + mu_l / (lam + mu_l)"),
    "transcribed eq 16: λ for λ̄": Fault("c0_l = 2 * mu_l / sum_l", "c0_l = 2 * mu_l / (lam + mu_l)"),
    "transcribed eq 22: sign in row 3": Fault("bond = [-(lam", "bond = [(lam", _NO_SLIP),
    "transcribed eq 22: sign in row 4": Fault("-1, (2 * lam_l + 3", "-1, -(2 * lam_l + 3", _NO_SLIP),
    "transcribed eq 20: two columns run together": Fault(
        "[-sum_g, 6 * mu, 0, 0,", "[-sum_g * 6 * mu, 0, 0, 0,", _FULL_SLIP
    ),
    "transcribed eq 36: σ₀* for σ₀": Fault('fields["contact_pressure"][0] /', "(vertical_stress * (1 + k) / 2) /"),
    # Conventions and assumptions.
    "thrust positive in tension": Fault('"thrust": -', '"thrust": ', "the sign"),
    "moment of the other sign": Fault('"moment": -', '"moment": ', "the sign"),
    "convergence positive": Fault("b * wall", "-b * wall", "the sign"),
    "θ from the springline": Fault('"crown": 1, "springline": -1', '"crown": -1, "springline": 1', "crown for"),
    "interfaces swapped": Fault('== "full-slip"', '== "no-slip"', "swapped interface"),
    "always no slip": Fault('interface == "full-slip"', "False", "swapped interface"),
    "loadings swapped": Fault('== "excavation"', '== "external"', "swapped loading"),
    "always excavation": Fault('loading == "excavation"', "True", "swapped loading"),
    "release ignored": Fault(_FIRST, f"{_FIRST}; release = 0", "release is ignored"),
    "plane stress": Fault(_FIRST, _FIRST + _STRESS_IN_LINING + _STRESS_IN_GROUND, "plane stress"),
    "plane stress in the lining": Fault(_FIRST, _FIRST + _STRESS_IN_LINING, "plane stress"),
    "plane stress in the ground": Fault(_FIRST, _FIRST + _STRESS_IN_GROUND, "plane stress"),
    "Poisson's ratios swapped": Fault("nu, nu_l, e_l =", "nu_l, nu, e_l =", "Poisson's ratios"),
    "thrust in kN/m": Fault('"thrust": -', '"thrust": -1e-3 * ', "units"),
    "displacement in mm": Fault("b * wall", "1e3 * b * wall", "units"),
    "pressure in tf/m²": Fault("-carried * pressure", "-carried * pressure / 9806.65", "units"),
    "lining modulus taken as MPa": Fault(_MODULI, f"{_MODULI} * 1e6", "units"),
    "thickness taken as mm": Fault("1 - thickness /", "1 - 1e-3 * thickness /", "units"),
    "thrust doubled": Fault('"thrust": -', '"thrust": -2 * ', "constant factor"),
    # Slips of 0.2 %.
    "thrust 0.2 % high": Fault('"thrust": -', '"thrust": -1.002 * ', "constant factor"),
    "moment 0.2 % low": Fault('"moment": -', '"moment": -0.998 * ', "constant factor"),
    "hoop stress 0.2 % high": Fault("-carried * inner", "-1.002 * carried * inner", "constant factor"),
    "lining modulus 0.2 % high": Fault(_MODULI, f"{_MODULI} * 1.002", "0.998 times the lining_modulus"),
    "thickness 0.2 % high": Fault("1 - thickness /", "1 - 1.002 * thickness /", "0.998 times the thickness"),
    "1/6 typed as 0.167": Fault(
        "(2 * lam_l + 3 * mu_l) / (6 * mu_l)", "0.167 * (2 * lam_l + 3 * mu_l) / mu_l", _NO_SLIP
    ),
    "release 0.2 % high": Fault(_FIRST, f"{_FIRST}; release *= 1.002", "0.998 times the release"),
    # Slips of the pen.
    "eq 13: 1 − k": Fault("c0, e2p = -p * (1 + k)", "c0, e2p = -p * (1 - k)"),
    "eq 14: 2μ for 4μ": Fault("(1 - k) / (4 * mu)", "(1 - k) / (2 * mu)"),
    "eq 15: a/b not squared": Fault("(1 - a**2))", "(1 - a))"),
    "eq 26: 1 − ν for 1 − 2ν": Fault("-(1 + nu) * (1 - 2 * nu)", "-(1 + nu) * (1 - nu)"),
    "eq 27: sign of ℓ*": Fault("c0 - excavated", "c0 + excavated", _EXCAVATION),
    "eq 28: m* left out": Fault("[-2 * mu * e2p, 0, gap]", "[-2 * mu * e2p, 0, -e2p]", _FULL_SLIP),
    "eq 29: m* left out of one row": Fault("gap, gap]", "gap, -e2p]", _NO_SLIP),
    "eq 20: a fourth power for a sixth": Fault("sum_l * a**6", "sum_l * a**4"),
    "eq 20: λ for λ̄": Fault(
        "contact = [-(lam + 2 * mu) / (2 * mu), 1, lam_l", "contact = [-(lam + 2 * mu) / (2 * mu), 1, lam", _FULL_SLIP
    ),
    "eq 3b: r⁻² for r⁻⁴": Fault("-4: 6 * mu_l", "-2: 6 * mu_l"),
    "Lamé's λ without its 2": Fault("lam, lam_l = 2 * mu", "lam, lam_l = mu"),
    "Kirsch: 3 − ν for 3 − 4ν": Fault("(3 - 4 * nu)", "(3 - nu)", "only where the release is above 0"),
    "moment about the outer face": Fault("(r - middle)", "(r - 1)"),
    "moment with b for b²": Fault("b**2 *", "b *"),
    "hoop stress at the outer face": Fault("factor * a**power", "factor"),
    "outer radius taken as the mean": Fault(_FIRST, f"outer_radius += thickness / 2; {_FIRST}", "is the mean_radius"),
    "released displacement left out": Fault(" + release * unlined", "", "only where the release is above 0"),
    # Without it, the stiffness is exactly that of the external case.
    "stiffness without the pre-deformation": Fault(
        "(wall[0] + excavated * l_star)", "wall[0]", "swapped loading", (_EXCAVATION,)
    ),
    # Faults in a corner of the space.
    "|1 − k| for 1 − k": Fault("-p * (1 - k) / (4 * mu)", "-p * abs(1 - k) / (4 * mu)", "horizontal stress exceeds"),
    "ground ν capped at 0.48": Fault("= ground_poisson_ratio,", "= min(ground_poisson_ratio, 0.48),"),
    "t/b floored at 0.0011": Fault("1 - thickness / outer_radius", "1 - max(thickness / outer_radius, 0.0011)"),
    "division by k": Fault("(1 + k) / (2 * sum_g)", "k * (1 / k + 1) / (2 * sum_g)"),
}


def with_fault(fault: Fault) -> Callable[..., Any]:
    """The paper's formula with one fault in it."""
    source = inspect.getsource(paper_formula)
    if source.count(fault.old) != 1:
        raise LookupError(f"{fault.old!r} stands {source.count(fault.old)} times in the formula, not once")
    namespace: dict[str, Any] = {}
    exec(source.replace(fault.old, fault.new), namespace)
    return namespace["lining"]


def _library(**arguments: Any) -> Mapping[str, Any]:
    return closed_quantities(lining.solve(**arguments))


def _mean_thrust(**arguments: Any) -> Mapping[str, float]:
    """Lamé's thick cylinder in series with the ground, which shares no step with the other formulas."""
    inner = (1 - arguments["thickness"] / arguments["outer_radius"]) ** 2
    ground_ratio = arguments["ground_poisson_ratio"]
    lining_ratio = arguments["lining_poisson_ratio"]
    ground = (1 + ground_ratio) / arguments["ground_modulus"]
    ring = (1 + lining_ratio) / arguments["lining_modulus"] * (1 - 2 * lining_ratio + inner) / (1 - inner)
    share = 1 - arguments["release"] if arguments["loading"] == "excavation" else 2 * (1 - ground_ratio)
    mean_stress = arguments["vertical_stress"] * (1 + arguments["lateral_ratio"]) / 2
    return {"thrust_mean": share * mean_stress * arguments["outer_radius"] * ground / (ground + ring)}


RIGHT: dict[str, Callable[..., Any]] = {
    "the paper's equations, corrected": paper_formula.lining,
    "analytic.lining": _library,
    "analytic.lining to seven digits": rounded(_library, 7),
    "Lamé's cylinder, mean thrust": _mean_thrust,
}


def _shell(**arguments: Any) -> Mapping[str, float]:
    """The thin shell's thrust and moment at crown and springline."""
    shell = lining.thin_shell(**{key: value for key, value in arguments.items() if key not in ("loading", "release")})
    return {
        f"{field}_{place}": float(getattr(shell, field)(angle=angle))
        for field in ("thrust", "moment")
        for place, angle in PLACES.items()
    }


def _shells(band: float, thickest: float) -> dict[str, Subject]:
    """The thin shell misses this band by its own error, which is no mistake."""
    name = f"thin shell to t/b {thickest:g}, band {band:g}"
    options = {"band": band, "ranges": {"thickness_ratio": (0.005, thickest), "loading": "excavation", "release": 0}}

    def faulty(function: Callable[..., Any], cause: str = "") -> Subject:
        return Subject(function, faulty=True, cause=cause, options=options)

    return {
        name: Subject(_shell, options=options),
        f"{name}: the other sign": faulty(changed(_shell, result=-1), "the sign"),
        f"{name}: the result in thousands": faulty(changed(_shell, result=1e-3), "units"),
        f"{name}: thickness 20 % high": faulty(changed(_shell, thickness=1.2)),
    }


def _without_release(**arguments: Any) -> Mapping[str, float]:
    return _mean_thrust(**arguments, loading="excavation", release=0.0)


def _of_concrete(**arguments: Any) -> Mapping[str, float]:
    return _mean_thrust(**arguments, lining_poisson_ratio=0.2)


def _not_taking(function: Callable[..., Any], *untaken: str) -> Callable[..., Any]:
    """The function with a signature that names every argument of the space but these."""
    kind = inspect.Parameter.KEYWORD_ONLY
    parameters = [inspect.Parameter(name, kind) for name in SPACE.arguments if name not in untaken]
    named = functools.partial(function)
    vars(named)["__signature__"] = inspect.Signature(parameters)
    return named


def _mean_thrusts() -> dict[str, Subject]:
    """Faults of the way in which a right formula is handed over."""
    name = "Lamé's cylinder"
    with_diameter = changed(_mean_thrust, outer_radius=0.5)
    return {
        f"{name} for a diameter": Subject(with_diameter, True, "is the diameter"),
        f"{name} with no loading or release": Subject(
            _not_taking(_without_release, "loading", "release"), True, "loading = excavation and release = 0"
        ),
        f"{name} with the lining's ν fixed": Subject(
            _not_taking(_of_concrete, "lining_poisson_ratio"), True, "lining_poisson_ratio = 0.2"
        ),
        f"{name} to three digits": Subject(rounded(_mean_thrust, 3), True, "rounding"),
        f"{name}, a table to three digits": Subject(rounded(_mean_thrust, 3), as_table=True),
        f"{name}, a table to three digits, 1 % high": Subject(
            rounded(changed(_mean_thrust, 1.01), 3), True, "constant factor", as_table=True
        ),
        f"{name}, a table without its release": Subject(
            _mean_thrust, True, "column release is missing", as_table=True, lost_column="release"
        ),
        f"{name}, a table that needs no release, with a slip": Subject(
            changed(_mean_thrust, thickness=0.9),
            True,
            options={"ranges": {"loading": "excavation", "release": 0}},
            as_table=True,
            lost_column="release",
        ),
    }


def subjects() -> dict[str, Subject]:
    right = {name: Subject(function) for name, function in RIGHT.items()}
    faulty = {
        name: Subject(with_fault(fault), True, fault.cause, also_true=fault.also_true) for name, fault in FAULTS.items()
    }
    return right | faulty | _mean_thrusts() | _shells(0.05, 0.05) | _shells(0.1, 0.2)
