"""Two formulas for the mean thrust of a lining, to try `tunnelcheck check` on."""


def thick_ring(**case):
    """Lamé's cylinder in series with the ground."""
    hole = (1 - case["thickness"] / case["outer_radius"]) ** 2
    ratio = case["lining_poisson_ratio"]
    return _mean_thrust(case, (1 + ratio) * (1 - 2 * ratio + hole) / (1 - hole) / case["lining_modulus"])


def thin_ring(**case):
    """The same with the ring as a membrane."""
    stiffness = case["lining_modulus"] / (1 - case["lining_poisson_ratio"] ** 2) * case["thickness"]
    return _mean_thrust(case, case["outer_radius"] / stiffness)


def _mean_thrust(case, ring_compliance):
    ratio = case["ground_poisson_ratio"]
    ground_compliance = (1 + ratio) / case["ground_modulus"]
    share = 1 - case["release"] if case["loading"] == "excavation" else 2 * (1 - ratio)
    load = share * case["vertical_stress"] * (1 + case["lateral_ratio"]) / 2
    return {"thrust_mean": load * case["outer_radius"] * ground_compliance / (ground_compliance + ring_compliance)}
