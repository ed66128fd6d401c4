"""Hoek and Brown's constants from the description of a rock mass."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytic._inputs import POSITIVE, SHARE, FloatArray, Range, checked, never_nan


@dataclass(frozen=True)
class RockMass:
    """The constants of σ1 − σ3 = σci (mb σ3/σci + s)^a, named as `carranza_torres` takes them."""

    mb: FloatArray
    s: FloatArray
    exponent: FloatArray


@never_nan
def rock_mass(*, gsi: ArrayLike, mi: ArrayLike, disturbance: ArrayLike = 0.0) -> RockMass:
    """From the Geological Strength Index, the intact rock's mi and the disturbance D (the criterion's 2002 edition).

        mb = mi exp((GSI − 100)/(28 − 14D))     s = exp((GSI − 100)/(9 − 3D))
        a = 1/2 + (exp(−GSI/15) − exp(−20/3))/6

    >>> rock = rock_mass(gsi=50, mi=10)
    >>> print(rock.mb.round(3), rock.s.round(4), rock.exponent.round(3))
    1.677 0.0039 0.506
    """
    gsi, mi, disturbance = checked(gsi=(gsi, Range(0, 100, "[]")), mi=(mi, POSITIVE), disturbance=(disturbance, SHARE))
    return RockMass(
        mb=mi * np.exp((gsi - 100) / (28 - 14 * disturbance)),
        s=np.exp((gsi - 100) / (9 - 3 * disturbance)),
        exponent=0.5 + (np.exp(-gsi / 15) - np.exp(-20 / 3)) / 6,
    )
