"""A formula in its paper's symbols, units and conventions."""

import math
from collections import namedtuple
from dataclasses import make_dataclass
from types import SimpleNamespace

import numpy as np
import pytest

import tunnelcheck as tc
from analytic import lining, trapdoor
from benchmarks.problems import template_path

FEW = {"samples": 4, "jobs": 1, "ranges": {"interface": "full-slip", "loading": "external"}}
SYMBOLS = {
    "D": "diameter:mm",
    "t": "thickness:cm",
    "G": "shear_modulus:MPa",
    "nu": "ground_poisson_ratio",
    "El": "lining_modulus:GPa",
    "nul": "lining_poisson_ratio",
    "pv": "vertical_stress:kPa",
    "ph": "horizontal_stress:kPa",
    "theta": "angle:rad",
}


def forces(D, t, G, nu, El, nul, pv, ph, theta):
    """Tension is positive, in kN and m, with the angle from the springline."""
    ring = lining.solve(
        outer_radius=D / 2e3,
        thickness=t / 100,
        ground_modulus=2e3 * G * (1 + nu),
        ground_poisson_ratio=nu,
        lining_modulus=1e6 * El,
        lining_poisson_ratio=nul,
        vertical_stress=pv,
        lateral_ratio=ph / pv,
        interface="full-slip",
        loading="external",
    )
    angle = 90 + math.degrees(theta)
    return -ring.thrust(angle=angle), ring.moment(angle=angle)


def test_symbols_units_a_tuple_and_conventions_and_the_cause_when_one_is_left_out():
    stated = {"problem": "lining", "args": SYMBOLS, "returns": ["thrust:kN/m", "moment:kNm/m"], **FEW}
    right = tc.check(forces, sign="tension", angle_origin="springline", **stated)
    assert right.verdict == "PASS"
    assert [row[0] for row in right.report.tables["summary"].rows] == ["thrust", "moment", "fibre_stress_most"]
    unsigned = tc.check(forces, angle_origin="springline", **stated)
    assert list(unsigned.causes) == ["thrust"] and "--flip thrust" in unsigned.summary
    assert "--angle-origin springline" in tc.check(forces, sign="tension", **stated).summary


def test_an_unknown_argument_gets_the_option_to_add():
    with pytest.raises(tc.InputError, match="--arg theta=angle:deg --arg zz=KEY:UNIT"):
        tc.check(lambda theta, zz: 1.0, problem="lining", returns="thrust")


@pytest.mark.parametrize(
    ("problem", "symbols", "options"),
    [
        ("ground-reaction", "m_b, sigma_ci, b", "m_b=mb sigma_ci=intact_strength:Pa b=opening_radius:m"),
        (
            "ground-reaction",
            "phi_deg, c_kPa, r_tunnel",
            "phi_deg=friction_angle:deg c_kPa=cohesion:kPa r_tunnel=opening_radius:m",
        ),
        (
            "ground-reaction",
            "r, a, r_plastic, bulk_modulus",
            "r=opening_radius:m a=KEY:UNIT r_plastic=KEY:UNIT bulk_modulus=KEY:UNIT",
        ),
        (
            "ground-reaction",
            "G_MPa, phi_rad, c_res",
            "G_MPa=shear_modulus:MPa phi_rad=friction_angle:rad c_res=KEY:UNIT",
        ),
        (
            "lining",
            "E_lining_GPa, E_soil, nu_lining",
            "E_lining_GPa=lining_modulus:GPa E_soil=ground_modulus:Pa nu_lining=lining_poisson_ratio",
        ),
        ("face", "C_m, c_kPa, gamma_kN_per_m3", "C_m=cover:m c_kPa=cohesion:kPa gamma_kN_per_m3=unit_weight:kN/m3"),
    ],
)
def test_a_guess_uses_the_unit_in_a_name_and_names_no_key_twice_nor_another_quantity(problem, symbols, options):
    with pytest.raises(tc.InputError) as refusal:
        tc.check(eval(f"lambda {symbols}: 0"), problem=problem)
    assert str(refusal.value).splitlines()[1].replace("--arg ", "").split() == options.split()


class Forces:
    method = "wedge"

    def __init__(self, force):
        self._force = force

    @property
    def support_force(self):
        return self._force


@pytest.mark.parametrize(
    ("record", "returns"),
    [
        (make_dataclass("Result", ["support_force"]), ()),
        (namedtuple("Result", "support_force"), ()),
        (namedtuple("Result", "P"), "support_force"),
        (lambda force: SimpleNamespace(P=force / 1e3, method="wedge"), {"P": "support_force:kN/m"}),
        (Forces, ()),
    ],
)
def test_an_objects_fields_are_read_like_a_dicts_keys(record, returns):
    declared = tc.formula("face", returns=returns)(lambda: record(5e3))
    assert tc.solve(template_path("face"), formula=declared).quantities["support_force"].value == 5e3


def test_a_function_may_leave_out_the_places_that_it_does_not_cover():
    def beside(position, width, unit_weight, cover):
        return unit_weight * cover if position > width / 2 else None

    answers = tc.check(beside, problem="trapdoor", returns="pressure", band="900%").answers
    assert answers and {(answer.quantity, answer.verdict) for answer in answers} <= {
        ("pressure", "AGREES"),
        ("pressure", None),
    }


@tc.formula(
    "trapdoor",
    args={"B": "half_width:m", "H": "cover:m", "g": "unit_weight:kN/m3", "phi": "friction_angle:rad"},
    returns="door_pressure:kPa",
    only={"direction": "down", "shape": "strip", "cohesion": 0},
)
def silo(B, H, g, phi):
    return g * B / math.tan(phi) * (1 - math.exp(-math.tan(phi) * H / B))


def test_a_declared_formula_stands_wherever_a_name_does():
    door = template_path("trapdoor")
    assert silo(0.05, 0.1, 21, math.radians(32)) == pytest.approx(1.198797)
    assert tc.solve(door, formula=silo).quantities["door_pressure"].value == pytest.approx(1198.797)
    swept = tc.sweep(door, vary={"cover": ["1 m", "2 m"]}, formula=["terzaghi", silo])
    assert [row[-1] for row in swept.tables["sweep"].rows] == pytest.approx([1, 1])
    with pytest.raises(tc.InputError, match="only for direction = down"):
        tc.solve(tc.load(door).changed({"door.direction": "up"}), formula=silo)
    with pytest.raises(tc.InputError, match="declared for the trapdoor"):
        tc.solve(template_path("face"), formula=silo)


def test_a_pressure_stands_for_the_force():
    ranges = {"friction_angle": (30, 40), "cohesion": 0}
    as_force, as_pressure = (
        tc.check(function, problem="face", returns=returns, ranges=ranges).answers
        for function, returns in (
            (lambda unit_weight, height: unit_weight * height**2 / 5, "support_force"),
            (lambda unit_weight, height: unit_weight * height / 5e3, "support_pressure:kPa"),
        )
    )
    assert [each.value for each in as_pressure] == pytest.approx([each.value for each in as_force])


def test_a_pressure_along_the_base_meets_the_rods_blocks():
    def base(width, cover, unit_weight, friction_angle, position):
        ground = {"unit_weight": unit_weight, "friction_angle": friction_angle}
        return trapdoor.kikumoto(width=width, cover=cover, **ground).pressure(position=position)

    answers = tc.check(
        base, problem="trapdoor", returns="pressure", band="900%", ranges={"cover_ratio": (1, 1)}
    ).answers
    along = [each for each in answers if each.quantity == "pressure"]
    assert along and {each.judge for each in along} == {"dem"}
    assert np.abs([each.difference for each in along]).max() < 0.5
    assert {"limit", "dem"} == {each.judge for each in answers if each.quantity == "door_pressure"}


def test_a_range_with_few_saved_cases_is_solved_and_resumed(tmp_path, no_pictures):
    ranges = {"friction_angle": (32, 33), "cohesion": 0, "direction": "up", "shape": "strip", "cover_ratio": (1, 2)}
    first, again = (tc.check("rigid-wedge", ranges=ranges, samples=1, jobs=1, out=tmp_path) for _ in range(2))
    (answer,) = first.answers
    assert 32 <= answer.where["φ"] <= 33 and answer.low <= answer.value <= answer.high
    assert [job.reused for result in (first, again) for job in result.report.results.benchmarks[0].jobs] == [
        False,
        True,
    ]


def test_depth_and_tension_are_sampled_only_when_named(tmp_path):
    def headings(**options):
        tc.write_cases(path := tmp_path / f"{len(options)}.csv", problem="lining", samples=2, **options)
        return path.read_text(encoding="utf-8-sig").splitlines()[0]

    assert "axis_depth" not in headings() and "tension" not in headings(only={}, seed=1)
    assert "axis_depth [m],tension" in headings(ranges={"depth_ratio": (4, 6), "tension": False})


def test_a_usual_choice_does_not_bring_in_ground_that_yields(tmp_path):
    tc.write_cases(tmp_path / "cases.csv", problem="lining", samples=2, ranges={"loading": "excavation"})
    assert "friction_angle" not in (tmp_path / "cases.csv").read_text(encoding="utf-8-sig")
