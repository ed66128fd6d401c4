"""A named cause is a true one. The benchmark check-power tries every formula; these are one of each kind."""

import pytest

from benchmarks import check
from benchmarks.problems import find_problem
from benchmarks.problems.lining.faults import RIGHT
from benchmarks.tasks.checking.examination import CheckSettings
from benchmarks.tasks.studies.check_power import check_subject

SHELL = "thin shell to t/b 0.05, band 0.05"
LAME = "Lamé's cylinder"
ONE_KIND = {"interface": "no-slip", "loading": "excavation"}


@pytest.mark.parametrize(
    ("problem", "name"),
    [
        ("lining", f"{SHELL}: the other sign"),
        ("lining", "pressure in tf/m²"),
        ("lining", "thickness 0.2 % high"),
        ("lining", "|1 − k| for 1 − k"),
        ("lining", f"{LAME} for a diameter"),
        ("lining", f"{LAME} with the lining's ν fixed"),
        ("lining", f"{LAME} to three digits"),
        ("lining", f"{LAME}, a table that needs no release, with a slip"),
        ("face", "a round face"),
        ("face", "Rankine's wedge under a silo: the result in thousands"),
        ("trapdoor", "Terzaghi's load: degrees used as radians"),
        ("trapdoor", "Terzaghi's load: 1.3φ for φ"),
        ("shaft", "a slip-line pressure: the other sign"),
    ],
)
def test_only_the_mistake_that_was_made_is_named(problem, name):
    subject = find_problem(problem).subjects()[name]
    settings = CheckSettings(ONE_KIND, samples=8, jobs=1) if problem == "lining" else CheckSettings()
    causes = check_subject(problem, subject, settings)["causes"]
    assert all(subject.cause in cause for cause in causes) and bool(causes) == bool(subject.cause)


def test_factors_that_the_cases_cannot_tell_apart_are_both_named():
    def stiff(**case):
        return RIGHT[f"{LAME}, mean thrust"](**case | {"lining_modulus": 2 * case["lining_modulus"]})

    cause = check(stiff, problem="lining", samples=8, ranges=ONE_KIND).causes["thrust_mean"]
    assert "half the lining_modulus" in cause and "twice the ground_modulus" in cause


def test_a_negative_force_agrees_that_the_face_stands():
    standing = {"friction_angle": (30, 40), "cohesion_ratio": (0.15, 1)}
    answers = check(lambda: {"support_force": -5.0}, problem="face", ranges=standing).answers
    assert {answer.verdict for answer in answers if answer.high == 0} == {"AGREES"}
