"""Teaches Numba our records, arrays and vectors, through its low-level extension API.

Its own tuples of arrays pass seven values for each array, which makes compiling several times slower.
"""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core.typing.templates import AttributeTemplate

from . import vectors
from .records import Record, array_kind, width
from .vectors import VECTOR_SIZE, Vector

_BYTE, _I32, _I64 = ir.IntType(8), ir.IntType(32), ir.IntType(64)
_ARRAY = ir.LiteralStructType([_BYTE.as_pointer(), _I64, _I64])  # address, rows, columns
_VECTOR = ir.VectorType(_I64, VECTOR_SIZE)


class _ArrayType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any, dimensions: int) -> None:
        self.element, self.dimensions = element, dimensions
        super().__init__(f"{element}_{dimensions}d")


class _RecordType(types.Type):  # type: ignore[misc]
    def __init__(self, record: type[Record]) -> None:
        self.record = record
        super().__init__(f"{record.__module__}.{record.__name__}")


class _VectorType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Vector")


_vector = _VectorType()
for _kind, _held_as in ((_ArrayType, _ARRAY), (_RecordType, _BYTE.as_pointer()), (_VectorType, _VECTOR)):
    extending.register_model(_kind)(
        lambda manager, kind, held_as=_held_as: extending.models.PrimitiveModel(manager, kind, held_as)
    )


@cache
def numba_type(annotation: Any) -> Any:
    plain = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.none, Vector: _vector}
    if annotation in plain:
        return plain[annotation]
    if array := array_kind(annotation):
        return _ArrayType(getattr(types, array.dtype), array.dimensions)
    if getattr(annotation, "__origin__", None) is tuple:
        return types.Tuple([numba_type(each) for each in annotation.__args__])
    return _RecordType(annotation)


def _tagged(builder: Any, access: Any, name: Any) -> Any:
    """Tells LLVM that memory under different names never overlaps."""
    node = builder.module.add_metadata
    kind = node([str(name), node(["taktline"]), _I64(0)])
    access.set_metadata("tbaa", node([kind, kind, _I64(0)]))
    return access


def _field(context: Any, builder: Any, kind: _RecordType, record: Any, name: str) -> tuple[Any, Any]:
    field = numba_type(kind.record.fields[name])
    address = builder.gep(record, [_I64(getattr(kind.record.c_struct, name).offset)], inbounds=True)
    return field, builder.bitcast(address, context.get_data_type(field).as_pointer())


@extending.infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _RecordType

    def generic_resolve(self, kind: _RecordType, name: str) -> Any:
        return numba_type(kind.record.fields[name]) if name in kind.record.fields else None


@extending.lower_getattr_generic(_RecordType)  # type: ignore[untyped-decorator]
def _get_field(context: Any, builder: Any, kind: _RecordType, record: Any, name: str) -> Any:
    field, address = _field(context, builder, kind, record, name)
    if isinstance(field, _ArrayType):
        array = _ARRAY(None)
        for at in range(3):
            part = builder.load(builder.gep(address, [_I32(0), _I32(at)], inbounds=True))
            array = builder.insert_value(array, _tagged(builder, part, "fixed"), at)
        return array
    value = _tagged(builder, builder.load(address), "fixed" if isinstance(field, _RecordType) else f"{kind}.{name}")
    return builder.trunc(value, ir.IntType(1)) if field == types.boolean else value


@extending.lower_setattr_generic(_RecordType)  # type: ignore[untyped-decorator]
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    kind, given = signature.args
    field, address = _field(context, builder, kind, arguments[0], name)
    if isinstance(field, _ArrayType | _RecordType):
        raise TypeError(f"{kind}.{name} is fixed")
    value = context.get_value_as_data(builder, field, context.cast(builder, arguments[1], given, field))
    _tagged(builder, builder.store(value, address), f"{kind}.{name}")


def _element(context: Any, builder: Any, kind: _ArrayType, array: Any, index_kind: Any, index: Any) -> Any:
    """The address of an element, or of a row's first."""
    if isinstance(index_kind, types.BaseTuple):
        row, at = (context.cast(builder, builder.extract_value(index, i), index_kind[i], types.int64) for i in (0, 1))
    else:
        row, at = context.cast(builder, index, index_kind, types.int64), _I64(0)
    return _address(
        builder, array, context.get_value_type(kind.element), *((row, at) if kind.dimensions == 2 else (_I64(0), row))
    )


def _address(builder: Any, array: Any, element: Any, row: Any, at: Any) -> Any:
    offset = builder.add(builder.mul(row, builder.extract_value(array, 2), flags=["nsw"]), at, flags=["nsw"])
    return builder.gep(builder.bitcast(builder.extract_value(array, 0), element.as_pointer()), [offset], inbounds=True)


def _indexed(array: Any, index: Any) -> Any:
    if not isinstance(array, _ArrayType):
        return None
    if isinstance(index, types.BaseTuple):
        return array.element if len(index) == array.dimensions == 2 else None
    return array.element if array.dimensions == 1 else _ArrayType(array.element, 1)


extending.type_callable(operator.getitem)(lambda context: _indexed)
extending.type_callable(operator.setitem)(
    lambda context: lambda array, index, value: types.none if isinstance(_indexed(array, index), types.Number) else None
)


@extending.lower_builtin(operator.getitem, _ArrayType, types.Any)  # type: ignore[untyped-decorator]
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (kind, index_kind), (array, index) = signature.args, arguments
    address = _element(context, builder, kind, array, index_kind, index)
    if isinstance(signature.return_type, _ArrayType):
        row = builder.insert_value(array, builder.bitcast(address, _BYTE.as_pointer()), 0)
        return builder.insert_value(row, builder.extract_value(array, 2), 1)
    return _tagged(builder, builder.load(address), kind.element)


@extending.lower_builtin(operator.setitem, _ArrayType, types.Any, types.Any)  # type: ignore[untyped-decorator]
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (kind, index_kind, given), (array, index, value) = signature.args, arguments
    address = _element(context, builder, kind, array, index_kind, index)
    _tagged(builder, builder.store(context.cast(builder, value, given, kind.element), address), kind.element)
    return context.get_dummy_value()


def _compile_as(function: Callable[..., Any], result: Any, kinds: tuple[Any, ...], emit: Callable[..., Any]) -> None:
    def check(*given: Any) -> Any:
        return result if all(map(isinstance, given, kinds)) else None

    typers = [lambda a: check(a), lambda a, b: check(a, b), lambda a, b, c: check(a, b, c)]
    typers.append(lambda a, b, c, d: check(a, b, c, d))  # Numba reads the arity off the signature
    extending.type_callable(function)(lambda context: typers[len(kinds) - 1])

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def widened(kind: Any, value: Any) -> Any:
            return context.cast(builder, value, kind, types.int64) if isinstance(kind, types.Integer) else value

        value = emit(builder, *map(widened, signature.args, arguments))
        return context.get_dummy_value() if result is types.none else value

    extending.lower_builtin(function, *kinds)(lower)


def _vector_at(builder: Any, table: Any, row: Any, at: Any) -> Any:
    return builder.bitcast(_address(builder, table, _I64, row, at), _VECTOR.as_pointer())


def _read(builder: Any, *cell: Any) -> Any:
    return _tagged(builder, builder.load(_vector_at(builder, *cell), align=8), types.int64)


def _write(builder: Any, table: Any, row: Any, at: Any, values: Any) -> None:
    _tagged(builder, builder.store(values, _vector_at(builder, table, row, at), align=8), types.int64)


def _repeat(builder: Any, value: Any) -> Any:
    vector = _VECTOR(None)
    for at in range(VECTOR_SIZE):
        vector = builder.insert_element(vector, value, _I32(at))
    return vector


def _reduce(name: str) -> Callable[..., Any]:
    full_name, signature = f"llvm.vector.reduce.{name}.v{VECTOR_SIZE}i64", ir.FunctionType(_I64, [_VECTOR])
    return lambda builder, values: builder.call(builder.module.declare_intrinsic(full_name, fnty=signature), [values])


def _exceeds(builder: Any, a: Any, b: Any) -> Any:
    mask = builder.bitcast(builder.icmp_signed(">", a, b), ir.IntType(VECTOR_SIZE))
    return builder.icmp_unsigned("!=", mask, mask.type(0))


def _if_positive(builder: Any, test: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.icmp_signed(">", test, _VECTOR(None)), then, otherwise)


_CELL = (_ArrayType, types.Integer, types.Integer)
_TWO = (_VectorType, _VectorType)
_compile_as(len, types.int64, (_ArrayType,), lambda b, array: b.extract_value(array, 1))
_compile_as(width, types.int64, (_ArrayType,), lambda b, array: b.extract_value(array, 2))
_compile_as(vectors.read, _vector, _CELL, _read)
_compile_as(vectors.write, types.none, (*_CELL, _VectorType), _write)
_compile_as(vectors.repeat, _vector, (types.Integer,), _repeat)
_compile_as(operator.add, _vector, _TWO, lambda b, x, y: b.add(x, y))
_compile_as(operator.sub, _vector, _TWO, lambda b, x, y: b.sub(x, y))
_compile_as(vectors.maximum, _vector, _TWO, lambda b, x, y: b.select(b.icmp_signed(">", x, y), x, y))
_compile_as(vectors.if_positive, _vector, (*_TWO, _VectorType), _if_positive)
_compile_as(vectors.exceeds, types.boolean, _TWO, _exceeds)
_compile_as(vectors.total, types.int64, (_VectorType,), _reduce("add"))
_compile_as(vectors.highest, types.int64, (_VectorType,), _reduce("smax"))
_compile_as(vectors.lowest_bit, types.int64, (types.Integer,), lambda b, word: b.cttz(word, ir.IntType(1)(1)))
_compile_as(vectors.count_bits, types.int64, (types.Integer,), lambda b, word: b.ctpop(word))
