"""A solved circle sampled on a plain mesh, since few viewers draw cells of high order."""

import numpy as np

from fem.arrays import FloatArray
from fem.lining.recovery import Recovery
from fem.material import turned, turned_vector
from fem.vtu import vtu_bytes

_DEGREES = np.arange(0.0, 360.0, 5.0)
_REACH = 6.0


def circle_vtu(recovery: Recovery) -> bytes:
    """Ground and lining have their own points on the wall, because stress and displacement may jump there."""
    radius = recovery.radius
    angle = np.radians(_DEGREES)
    rise = np.cos(angle) / (recovery.tunnel.axis_depth or np.inf)
    reach = 1 / np.maximum(rise, 1 / (_REACH * radius))
    parts = {False: np.geomspace(radius, reach, 13)}
    if recovery.thickness:
        parts[True] = np.linspace(radius - recovery.thickness, np.full_like(angle, radius), 4)

    cells = []
    start = 0
    samples = []
    for is_lining, radii in parts.items():
        node = start + np.arange(radii.size).reshape(radii.shape)
        ahead = np.roll(node, -1, axis=1)
        cells.append(("quad", np.stack([node[:-1], ahead[:-1], ahead[1:], node[1:]], -1).reshape(-1, 4), is_lining))
        samples.append(_sample(recovery, radii, is_lining))
        start += radii.size
    fields = {name: np.concatenate([sample[name] for sample in samples]) for name in samples[0]}
    return vtu_bytes(fields.pop("points"), cells, fields)


def _sample(recovery: Recovery, radii: FloatArray, is_lining: bool) -> dict[str, FloatArray]:
    radius, degrees = (values.ravel() for values in np.broadcast_arrays(radii, _DEGREES))
    fields = recovery.field(radius, degrees, in_ground=not is_lining)
    sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
    displacement, stress = np.split(np.array(list(fields.values())), [2])
    return {
        "points": (radius * np.array([sine, cosine])).T,
        "displacement": turned_vector(displacement, sine, cosine).T,
        **dict(zip(("stress_xx", "stress_yy", "stress_xy"), turned(stress, sine, cosine), strict=True)),
        **{name: values for name, values in fields.items() if name.endswith("stress")},
    }
