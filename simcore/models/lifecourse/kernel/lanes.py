"""One number for each of `LANES` people, as a numba type that compiles to vector instructions.

Arithmetic on `Lanes` reads like arithmetic on one person. LLVM fits it to whatever vector width the
processor has. Loops over arrays would leave that to its vectoriser, at the cost of a loop and a
trip through memory for every step of the model.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from simcore.models.lifecourse.kernel.tables import LANES

Lanes: TypeAlias = Any  # these exist only inside compiled code
Mask: TypeAlias = Any

# Nothing here allocates. Without reference counts, threads do not fight over shared tables.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}
_INNER: dict[str, Any] = OPTIONS | {"no_cpython_wrapper": True}
compiled: Any = njit(**_INNER)
inlined: Any = njit(**_INNER, forceinline=True)
primitive: Any = intrinsic  # whose first argument numba supplies

INT = ir.IntType(32)
FLOATS, INTS = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(INT, LANES)
MANTISSA_BITS, EXPONENT_BIAS = 23, 127


class _Vector(types.Type):
    pass


numbers, mask = _Vector("Lanes"), _Vector("Mask")


@register_model(_Vector)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(
            manager, kind, FLOATS if kind == numbers else ir.VectorType(ir.IntType(1), LANES)
        )


def _spread(builder: ir.IRBuilder, one: ir.Value) -> ir.Value:
    first = builder.insert_element(FLOATS(ir.Undefined), one, INT(0))
    return builder.shuffle_vector(first, first, INTS(None))


def _lowered(build: Callable[..., ir.Value]) -> Callable[..., ir.Value]:
    """Code that gives a plain number to every lane, and then calls `build(builder, *vectors)`."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        def spread(value: ir.Value, kind: types.Type) -> ir.Value:
            if isinstance(kind, _Vector):
                return value
            return _spread(builder, context.cast(builder, value, kind, types.float32))

        return build(builder, *map(spread, values, signature.args))

    return lower


def _operator(function: Any, result: _Vector, build: Callable[..., ir.Value]) -> None:
    type_callable(function)(
        lambda _: lambda a, b: result if _Vector in (type(a), type(b)) else None
    )
    for kinds in ((_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector)):
        lower_builtin(function, *kinds)(_lowered(build))


def _comparison(sign: str) -> Callable[..., ir.Value]:
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _prefix in ("", "i"):
        _operator(getattr(operator, _prefix + _name), numbers, getattr(ir.IRBuilder, _instruction))
for _name, _sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "ne": "!="}.items():
    _operator(getattr(operator, _name), mask, _comparison(_sign))
_operator(operator.and_, mask, ir.IRBuilder.and_)
_operator(operator.or_, mask, ir.IRBuilder.or_)


def _llvm(name: str) -> Callable[..., ir.Value]:
    def call(builder: ir.IRBuilder, *vectors: ir.Value) -> ir.Value:
        kind = ir.FunctionType(FLOATS, [FLOATS] * len(vectors))
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f32")
        return builder.call(function, vectors)

    return call


@primitive
def lanes(_: Any, value: Any) -> Any:
    """The same number for everyone."""
    return numbers(value), _lowered(lambda builder, vector: vector)


@primitive
def lane_numbers(_: Any) -> Any:
    return numbers(), _lowered(lambda builder: FLOATS([float(at) for at in range(LANES)]))


@primitive
def where(_: Any, test: Any, yes: Any, no: Any) -> Any:
    return numbers(test, yes, no), _lowered(ir.IRBuilder.select)


@primitive
def multiply_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    return numbers(a, b, c), _lowered(_llvm("fmuladd"))


@primitive
def floor(_: Any, x: Any) -> Any:
    return numbers(x), _lowered(_llvm("floor"))


@primitive
def sqrt(_: Any, x: Any) -> Any:
    return numbers(x), _lowered(_llvm("sqrt"))


@primitive
def two_to_the(_: Any, whole: Any) -> Any:
    def build(builder: ir.IRBuilder, vector: ir.Value) -> ir.Value:
        biased = builder.add(builder.fptosi(vector, INTS), INTS(EXPONENT_BIAS))
        return builder.bitcast(builder.shl(biased, INTS(MANTISSA_BITS)), FLOATS)

    return numbers(whole), _lowered(build)


@primitive
def whole_log2(_: Any, positive: Any) -> Any:
    def build(builder: ir.IRBuilder, vector: ir.Value) -> ir.Value:
        biased = builder.lshr(builder.bitcast(vector, INTS), INTS(MANTISSA_BITS))
        return builder.sitofp(builder.sub(biased, INTS(EXPONENT_BIAS)), FLOATS)

    return numbers(positive), _lowered(build)


@primitive
def total(_: Any, x: Any) -> Any:
    """The sum over everyone, by halves, so that its order is the same on every machine."""

    def build(builder: ir.IRBuilder, vector: ir.Value) -> ir.Value:
        while half := vector.type.count // 2:
            picks = (ir.VectorType(INT, half)(list(range(at, at + half))) for at in (0, half))
            vector = builder.fadd(*(builder.shuffle_vector(vector, vector, p) for p in picks))
        return builder.extract_element(vector, INT(0))

    return types.float32(x), _lowered(build)


def _address(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    i, j = (context.cast(builder, values[at], signature.args[at], types.intp) for at in (1, 2))
    sizes = cgutils.unpack_tuple(builder, array.shape)
    if context.enable_boundscheck:
        for index, size in zip((i, j), sizes, strict=False):
            cgutils.do_boundscheck(context, builder, index, size)
    row = builder.add(builder.mul(i, sizes[1]), j)
    first = builder.gep(array.data, [builder.mul(row, row.type(LANES))])
    return builder.bitcast(first, FLOATS.as_pointer())


@primitive
def read(_: Any, array: Any, i: Any, j: Any) -> Any:
    """`array[i, j, :]`, from a contiguous float32 array whose last axis is the person."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        return builder.load(_address(context, builder, signature, values), align=4)

    return numbers(array, i, j), lower


@primitive
def write(_: Any, array: Any, i: Any, j: Any, value: Any) -> Any:
    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        builder.store(values[3], _address(context, builder, signature, values), align=4)
        return context.get_dummy_value()

    return types.none(array, i, j, numbers), lower


@primitive
def flat(_: Any, array: Any, at: Any) -> Any:
    """`array.flat[at]` for everyone, without the arithmetic of numba's own indexing."""

    def lower(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        return _spread(builder, builder.load(builder.gep(data, [values[1]])))

    return numbers(array, types.intp), lower
