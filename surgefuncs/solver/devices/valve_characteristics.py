"""How a valve's effective area τ follows its opening. Both run from 0, shut, to 1, fully open."""

import numpy as np

from surgefuncs.model import Curve
from surgefuncs.model.profile import Floats

# Typical figures; neither source names its test. The butterfly's τ is from the SAP2 program (K. Sridharan,
# IISc), at equal steps from open to shut. The gate's 1/K is from TSNet, at equal steps from shut to open.
_BUTTERFLY = (
    "1 .98 .96 .93 .89 .85 .818 .78 .74 .7 .67 .638 .6 .558 .53 .51 .465 .428 .39 .358 .316 "
    ".29 .265 .245 .23 .2 .18 .16 .145 .13 .119 .102 .098 .08 .065 .059 .04 .03 .018 .01 0"
)
_GATE = "0 .0167 .0313 .0556 .1 .17 .333 .625 1.25 2.5 5"
_STROKE = np.linspace(0, 1, 201)


def _exponential(rangeability: float, seating: float) -> Floats:
    """Each step of stroke changes τ by one ratio, until it falls in a straight line over the last part."""
    return np.asarray(rangeability ** (np.maximum(_STROKE, seating) - 1) * np.minimum(_STROKE / seating, 1))


def _globe(open_loss: float, half_open_loss: float) -> Floats:
    """Its body's loss is fixed, and its seat's grows as the gap under the disc narrows with the lift."""
    seat = (half_open_loss - open_loss) / 3 / open_loss
    return np.asarray(_STROKE / np.sqrt((1 - seat) * _STROKE**2 + seat))


# docs/methods.md has the source of each.
_NAMED = {
    "linear": np.array([0.0, 1.0]),
    "butterfly": np.array(_BUTTERFLY.split(), dtype=float)[::-1],
    "gate": np.sqrt(np.array(_GATE.split(), dtype=float) / 5),
    "ball": _exponential(10 ** (3.8397 / 2), 0.05),
    "globe": _globe(6.0, 9.5),
    "needle": 1 - (1 - _STROKE) ** 2,  # the ring between a cone and its seat
    "equal percentage": _exponential(50.0, 0.01),
}
# Velocity heads that the valve itself loses when fully open. The gate's is the end of its table above.
# Butterflies lose from 0.3 to 1.5; the least throttles latest, which is the safe side.
# A needle or equal-percentage valve is there to throttle, so all of the loss that it is given is its own.
OPEN_LOSSES = {"gate": 0.2, "butterfly": 0.3, "ball": 10 ** (2.9449 - 3.8397), "globe": 6.0}


def effective_areas(characteristic: str | Curve) -> tuple[Floats, Floats]:
    """Openings in rising order, and τ at each."""
    if isinstance(characteristic, str):
        areas = _NAMED[characteristic]
        return np.arange(len(areas)) / (len(areas) - 1), areas
    series = characteristic.series()
    order = np.argsort(series["opening"])
    openings = np.array(series["opening"])[order]
    sizes = series.get("effective_area") or series.get("kv")
    areas = (np.array(sizes) if sizes else np.array(series["loss_coefficient"]) ** -0.5)[order]
    areas = areas / (areas[-1] or 1.0)
    if openings[0] > 0:
        return np.append(0.0, openings), np.append(0.0, areas)
    if not sizes and areas[0] < 1:
        areas[0] = 0.0  # a table of losses can only stand a large number in for shut
    return openings, areas
