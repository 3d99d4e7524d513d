"""Quantities as an engineer likes to read them."""

import math
from functools import cache

from surgefuncs.units.conversion import from_si
from surgefuncs.units.dimensions import Dimension, UnitSystem

_DISPLAY_UNITS = {
    Dimension.FRACTION: ("%", "%"),
    Dimension.BORE: ("mm", "in"),
    Dimension.ROUGHNESS: ("mm", "in"),
    Dimension.FLOW: ("L/s", "gpm"),
    Dimension.PRESSURE: ("bar", "psi"),
    Dimension.ABSOLUTE_PRESSURE: ("bara", "psia"),
    Dimension.MODULUS: ("MPa", "psi"),
    Dimension.VISCOSITY: ("cSt", "cSt"),
    Dimension.POWER: ("kW", "hp"),
    Dimension.FORCE: ("kN", "lbf"),
    Dimension.KV: ("m³/h", "Cv"),
}
# For a figure that would otherwise start with a row of zeros.
_SMALLER_UNITS = {"m³": "L", "L": "cm³", "ft³": "in³"}
_PRESSURES = (Dimension.PRESSURE, Dimension.ABSOLUTE_PRESSURE)
_RAISED = str.maketrans("23", "²³")
_PASCALS = (("GPa", 1e9), ("MPa", 1e6), ("kPa", 1e3))
_LEVELS = (Dimension.LENGTH, Dimension.HEAD)


@cache
def display_unit(dimension: Dimension, system: UnitSystem) -> str:
    """The unit for results and messages. `to_si` reads every one of them back."""
    if dimension in _DISPLAY_UNITS:
        return _DISPLAY_UNITS[dimension][system == "US"]
    return dimension.base_unit(system).translate(_RAISED)


def show(value: float, dimension: Dimension, system: UnitSystem = "SI") -> str:
    """An SI value with its display unit, for a sentence.

    >>> show(1.2412e6, Dimension.PRESSURE), show(123456.78, Dimension.LENGTH)
    ('12.4 bar', '123456.8 m')
    >>> show(6.23, Dimension.PRESSURE), show(3e-5, Dimension.VOLUME)
    ('0.00006 bar', '0.03 L')
    """
    unit = display_unit(dimension, system)
    number = from_si(float(value), unit, dimension)
    while 1e-9 < abs(number) < 1e-3 and unit in _SMALLER_UNITS:
        unit = _SMALLER_UNITS[unit]
        number = from_si(float(value), unit, dimension)
    if dimension in _PRESSURES and abs(number) < 1e-3:  # it keeps the unit of the figures beside it
        return f"{round(float(f'{number:.1g}'), 6) + 0.0:f}".rstrip("0").rstrip(".") + f" {unit}"
    # A level or chainage counts from an arbitrary zero, so its size says nothing about its precision.
    is_level = dimension in _LEVELS and 100 <= abs(number) < 1e12
    text = f"{number:.1f}".removesuffix(".0") if is_level else show_number(number)
    return f"{text} {unit}".rstrip()


def show_plain(value: float, dimension: Dimension, system: UnitSystem = "SI") -> str:
    """An SI value in the unit that a plain number means, so that a slip of units stands out.

    >>> show_plain(207, Dimension.MODULUS), show_plain(2e7, Dimension.PRESSURE)
    ('207 Pa', '20 MPa')
    """
    unit = dimension.base_unit(system)
    number = from_si(float(value), unit, dimension)
    if unit == "Pa":
        unit, size = next((each for each in _PASCALS if abs(number) >= each[1]), (unit, 1.0))
        number /= size
    return f"{show_number(number, 5)} {unit.translate(_RAISED)}".rstrip()


def show_number(number: float, digits: int = 3) -> str:
    """A number to a few significant digits, with all of its whole part and no needless exponent.

    >>> [show_number(each) for each in (1194.8, 0.012345, 2.0, -0.0, 1e-9)]
    ['1195', '0.0123', '2', '0', '1e-09']
    """
    if not 1e-5 <= abs(number) < 1e12:
        return f"{number + 0.0:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(number))))
    text = f"{number:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
