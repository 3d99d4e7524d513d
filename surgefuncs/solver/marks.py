"""A place on any line as one number, line + chainage·j. Numpy sorts these by line, and then by chainage."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from surgefuncs.model.profile import Floats

Marks: TypeAlias = NDArray[np.complex128]
Indices: TypeAlias = NDArray[np.intp]


def marks(line: ArrayLike, chainage: ArrayLike) -> Marks:
    """The marks of chainages on these lines."""
    return np.asarray(np.asarray(line) + 1j * np.asarray(chainage))


def merged(one: Marks, other: Marks) -> Marks:
    """The marks that are in either of two sorted sets."""
    return one if len(one) == len(other) and (one == other).all() else np.union1d(one, other)


def interpolate(at: Marks, known: Marks, values: Floats) -> Floats:
    """Values between sorted marks that span each line. At a step it is the later one."""
    before = np.searchsorted(known, at, "right") - 1
    after = np.minimum(before + 1, len(known) - 1)
    length = np.where(known.real[after] == known.real[before], known.imag[after] - known.imag[before], 0.0)
    share = (at.imag - known.imag[before]) / np.where(length > 0, length, np.inf)
    return np.asarray(values[before] + share * (values[after] - values[before]))


def totals_within(values: Floats, first: Indices, group: Indices) -> Floats:
    """The sum of the values before each one in its own group. Group g starts at ``first[g]``."""
    if len(first) == len(values):
        return np.zeros(len(values))
    before = values.cumsum() - values
    return np.asarray(before - before[first][group])
