"""The few ways in which we use numba."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from surgefuncs.solver.kernel.cache import cache_folder
from surgefuncs.solver.kernel.cpp_runtime import load_cpp_runtime

load_cpp_runtime()

import numba  # noqa: E402
from llvmlite import ir  # noqa: E402
from numba.extending import intrinsic, register_jitable  # noqa: E402

Record: TypeAlias = Any  # one element of a structured array, with its fields as attributes
Array: TypeAlias = Any
_Function = TypeVar("_Function", bound=Callable[..., Any])

# Nothing in the loop allocates, so reference counting is off: it would cost more than the devices do.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
_SETTINGS_LOCK = threading.RLock()
_CALLBACKS: dict[Callable[..., None], Any] = {}  # kept for good: running threads hold their addresses


def compiled(function: _Function) -> _Function:
    """Compiled when the time loop calls it, and plain Python when Python does."""
    return cast(_Function, register_jitable(**_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """Like :func:`compiled`, for what runs at every step: a call copies seven words for each array."""
    return cast(_Function, register_jitable(**_OPTIONS, forceinline=True)(function))


@contextmanager
def _our_cache() -> Iterator[None]:
    with _SETTINGS_LOCK:
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
        try:
            yield
        finally:
            numba.config.CACHE_DIR = theirs


def entry_point(function: _Function) -> _Function:
    """Called from Python. It is cached on disk, and lets other threads run."""
    with _our_cache():
        return cast(_Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))


def callback(function: Callable[..., None], *records: np.dtype[Any]) -> Any:
    """A C function of some records and a pointer to floats, for :func:`call`. It is cached on disk."""
    if function not in _CALLBACKS:
        arguments = [*map(numba.from_dtype, records), numba.types.CPointer(numba.float64)]
        with _our_cache():
            _CALLBACKS.setdefault(
                function, numba.cfunc(numba.void(*arguments), cache=True, **_OPTIONS)(function)
            )
    return _CALLBACKS[function]


def _call(typing: Any, function: Any, state: Any, element: Any, tables: Any) -> Any:
    """``call(function, state, element, tables)`` runs a :func:`callback`; all but the element are addresses.

    So each kind of device has its own record and is compiled by itself, and the loop knows none of them.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = ir.IntType(8).as_pointer()
        target = builder.inttoptr(values[0], ir.FunctionType(ir.VoidType(), [pointer] * 3).as_pointer())
        addresses = (
            builder.inttoptr(values[1], pointer),
            builder.bitcast(values[2], pointer),
            builder.inttoptr(values[3], pointer),
        )
        builder.call(target, addresses)
        return context.get_dummy_value()

    return numba.void(function, state, element, tables), generate


call: Callable[[int, int, Record, int], None] = intrinsic(_call)
