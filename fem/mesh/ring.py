"""From the sections of a whole, half or quarter mesh to the fields at fixed angles."""

import numpy as np
from scipy.interpolate import CubicSpline

from fem.arrays import FloatArray
from fem.lining.quantities import Ring
from fem.mesh.layout import Layout

_PLACE = ("angle", "distance", "x", "y", "normal_x", "normal_y")
_ODD = ("shear", "contact_shear")
_WIDEST_GAP = 30.0


def _mirrored(angle: FloatArray, layout: Layout) -> tuple[FloatArray, FloatArray]:
    """The sections' angles with all their mirror images, and −1 for those that a mirror has reversed."""
    sign = np.ones_like(angle)
    for axis in layout.planes:
        angle = np.concatenate([angle, 180 * axis - angle])
        sign = np.concatenate([sign, -sign])
    return np.round(angle, 4) % 360, sign


def ring_of(profile: Ring, layout: Layout, angles: FloatArray, *, smooth: bool) -> dict[str, FloatArray]:
    """The profile at these angles, in degrees."""
    angle, sign = _mirrored(profile["angle"], layout)
    angle, first = np.unique(angle, return_index=True)
    ring = {}
    for name in (name for name in profile if name not in _PLACE):
        values = (np.resize(profile[name], sign.size) * (sign if name in _ODD else 1))[first]
        if smooth:
            ring[name] = CubicSpline([*angle, angle[0] + 360], [*values, values[0]], bc_type="periodic")(angles % 360)
        else:
            ring[name] = np.interp(angles, angle, values, period=360)
    return ring


def at_real_sections(quantities: dict[str, float], angle: FloatArray, layout: Layout) -> dict[str, float]:
    """Leave out what has no meaning off the circle, and the places where there is no lining."""
    angle = _mirrored(angle, layout)[0]
    places = {"crown": 0, "springline": 90, "invert": 180}
    gaps = {place: ((angle - at) % 360).min() + ((at - angle) % 360).min() for place, at in places.items()}
    absent = [place for place, gap in gaps.items() if gap > _WIDEST_GAP]
    return {name: value for name, value in quantities.items() if not name.endswith(("change", "mean", *absent))}
