"""Arithmetic on several neighbouring grid points at once. It works in compiled code only.

The compiler's own vectoriser can't skip work that none of them needs, and its checks on entering a loop
cost as much as a short pipe does.

Lanes take ``+ - *`` and ``abs``, among themselves or with floats. ``<`` and ``>`` give flags, for ``|``.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from surgefuncs.solver.kernel.compiling import Array, ir, numba

_FEATURES = numba.config.CPU_FEATURES or numba.core.codegen.get_host_cpu_features()
LANES = 8 if "+avx512f" in _FEATURES else 4
Lanes: TypeAlias = Any
Flags: TypeAlias = Any

_VALUES, _BITS = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(1), LANES)
_BIT, _WORD = ir.IntType(1), ir.IntType(32)


class _Vector(numba.types.Type):  # type: ignore[misc]
    def __init__(self, name: str, layout: Any) -> None:
        super().__init__(name)
        self.layout = layout


_LANES, _FLAGS = _Vector("lanes", _VALUES), _Vector("flags", _BITS)


@numba.extending.register_model(_Vector)
class _Model(numba.extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, kind.layout)


def load(array: Array, at: int, count: int) -> Lanes:
    """The values from ``at`` on. Lanes past ``count`` are NaN, so they raise no flag."""


def store(array: Array, at: int, count: int, values: Lanes) -> None:
    """Write the first ``count`` lanes, from ``at`` on."""


def mark(array: Array, at: int, flags: Flags, number: int) -> None:
    """Write a number in the flagged places of an array of 32-bit integers."""


def where(flags: Flags, flagged: Lanes, others: Lanes) -> Lanes:
    """Choose in each lane."""


def any_of(flags: Flags) -> bool:  # type: ignore[empty-body]
    """Whether any is raised, which is taken to be rare."""


def root(values: Lanes) -> Lanes:
    """The square roots."""


def _define(function: Any, result: Any, emit: Callable[..., Any], *forms: tuple[Any, ...]) -> None:
    """Have calls with these types of argument compile to what ``emit`` builds."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def unpacked(kind: Any, value: Any) -> Any:
            if isinstance(kind, numba.types.Array):
                return context.make_array(kind)(context, builder, value).data
            return _spread(builder, value) if kind == numba.float64 else value

        return emit(builder, *map(unpacked, signature.args, values))

    class Typing(numba.core.typing.templates.ConcreteTemplate):  # type: ignore[misc]
        key, cases = function, [result(*form) for form in forms]

    numba.core.typing.templates.infer_global(function)(Typing)
    for form in forms:
        numba.extending.lower_builtin(function, *form)(lower)


def _spread(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, LANES)(ir.Undefined), value, _WORD(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_WORD, LANES)(None))


def _builtin(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [each.type for each in values])
    return builder.call(numba.core.cgutils.get_or_insert_function(builder.module, kind, name), values)


def _place(builder: Any, data: Any, at: Any, count: Any) -> tuple[Any, Any, Any]:
    """The address, its alignment, and the lanes that count."""
    numbers = ir.VectorType(count.type, LANES)(list(range(LANES)))
    address = builder.bitcast(builder.gep(data, [at]), _VALUES.as_pointer())
    return address, _WORD(8), builder.icmp_signed("<", numbers, _spread(builder, count))


def _load(builder: Any, *place: Any) -> Any:
    name = f"llvm.masked.load.v{LANES}f64.p0"
    return _builtin(builder, name, _VALUES, *_place(builder, *place), _VALUES([math.nan] * LANES))


def _store(builder: Any, data: Any, at: Any, count: Any, values: Any) -> None:
    name = f"llvm.masked.store.v{LANES}f64.p0"
    _builtin(builder, name, ir.VoidType(), values, *_place(builder, data, at, count))


def _mark(builder: Any, data: Any, at: Any, flags: Any, number: Any) -> None:
    numbers = _spread(builder, builder.trunc(number, _WORD))
    address = builder.bitcast(builder.gep(data, [at]), numbers.type.as_pointer())
    _builtin(builder, f"llvm.masked.store.v{LANES}i32.p0", ir.VoidType(), numbers, address, _WORD(4), flags)


def _any(builder: Any, flags: Any) -> Any:
    raised = _builtin(builder, f"llvm.vector.reduce.or.v{LANES}i1", _BIT, flags)
    return _builtin(builder, "llvm.expect.i1", _BIT, raised, _BIT(0))


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, left, right: getattr(builder, name)(left, right, flags=("contract",))


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(sign, left, right)


def _in_each_lane(name: str) -> Callable[..., Any]:
    return lambda builder, values: _builtin(builder, f"llvm.{name}.v{LANES}f64", _VALUES, values)


_PAIRS = (_LANES, _LANES), (_LANES, numba.float64), (numba.float64, _LANES)
_PLACE = numba.float64[::1], numba.intp, numba.intp
_define(load, _LANES, _load, _PLACE)
_define(store, numba.void, _store, (*_PLACE, _LANES))
_define(mark, numba.void, _mark, (numba.int32[::1], numba.intp, _FLAGS, numba.intp))
_define(where, _LANES, ir.IRBuilder.select, *((_FLAGS, *pair) for pair in _PAIRS))
_define(any_of, numba.boolean, _any, (_FLAGS,))
_define(root, _LANES, _in_each_lane("sqrt"), (_LANES,))
_define(abs, _LANES, _in_each_lane("fabs"), (_LANES,))
_define(operator.add, _LANES, _arithmetic("fadd"), *_PAIRS)
_define(operator.sub, _LANES, _arithmetic("fsub"), *_PAIRS)
_define(operator.mul, _LANES, _arithmetic("fmul"), *_PAIRS)
_define(operator.lt, _FLAGS, _comparison("<"), *_PAIRS)
_define(operator.gt, _FLAGS, _comparison(">"), *_PAIRS)
_define(operator.or_, _FLAGS, ir.IRBuilder.or_, (_FLAGS, _FLAGS))
