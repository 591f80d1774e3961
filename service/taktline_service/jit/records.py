"""The data that Python and kernels share: records of numbers, arrays and other records."""

import ctypes
from typing import Annotated, Any, ClassVar, NamedTuple, Self, dataclass_transform, get_args, get_type_hints

import numpy as np
from numpy.typing import NDArray


class ArrayKind(NamedTuple):
    dtype: str
    dimensions: int


# A kernel may index these, take a table's row, and ask for `len` and `width`. A negative index does not wrap.
Ints = Annotated[NDArray[np.int64], ArrayKind("int64", 1)]
Floats = Annotated[NDArray[np.float64], ArrayKind("float64", 1)]
IntTable = Annotated[NDArray[np.int64], ArrayKind("int64", 2)]
FloatTable = Annotated[NDArray[np.float64], ArrayKind("float64", 2)]

_SCALARS = {int: ctypes.c_int64, bool: ctypes.c_bool, float: ctypes.c_double}


def width(table: NDArray[Any]) -> int:
    """The number of columns."""
    return int(table.shape[1])


def array_kind(annotation: Any) -> ArrayKind | None:
    return next((each for each in get_args(annotation) if isinstance(each, ArrayKind)), None)


def c_type(annotation: Any) -> Any:
    """An array is its address, rows and columns; a record is its address."""
    return _SCALARS.get(annotation) or (ctypes.c_int64 * 3 if array_kind(annotation) else ctypes.c_void_p)


def _number_field(name: str, kind: type) -> property:
    return property(
        lambda record: getattr(record.memory, name), lambda record, value: setattr(record.memory, name, kind(value))
    )


@dataclass_transform(kw_only_default=True)
class Record:
    """Declared like a dataclass. Either side may change its numbers and its arrays' contents, and nothing else."""

    fields: ClassVar[dict[str, Any]]
    c_struct: ClassVar[Any]
    _defaults: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        cls.fields = {name: hints[name] for name in cls.__annotations__}
        cls._defaults = {name: vars(cls)[name] for name in cls.fields if name in vars(cls)}
        members = [(name, c_type(kind)) for name, kind in cls.fields.items()]
        cls.c_struct = type(cls.__name__, (ctypes.Structure,), {"_fields_": members})
        for name, kind in cls.fields.items():
            if kind in _SCALARS:
                setattr(cls, name, _number_field(name, kind))

    def __init__(self, **given: Any) -> None:
        values = self._defaults | given
        if wrong := values.keys() ^ self.fields.keys():
            raise TypeError(f"{type(self).__name__} has missing or unknown fields: {', '.join(sorted(wrong))}")
        self.memory = self.c_struct()
        self.address = ctypes.addressof(self.memory)
        for name, value in values.items():
            kind = self.fields[name]
            if kind in _SCALARS:
                setattr(self.memory, name, kind(value))
            else:
                setattr(self.memory, name, self._reference(name, kind, value))
                vars(self)[name] = value

    def _reference(self, name: str, kind: Any, value: Any) -> Any:
        """Machine code checks nothing, so a value of the wrong shape must stop here."""
        if array := array_kind(kind):
            if (value.dtype, value.ndim) == array and value.flags.c_contiguous:
                return value.__array_interface__["data"][0], len(value), value.shape[-1]
        elif isinstance(value, kind):
            return value.address
        raise TypeError(f"{type(self).__name__}.{name} must be {array or kind.__name__}, and an array C-ordered")

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.fields and self.fields[name] not in _SCALARS:
            raise AttributeError(f"{type(self).__name__}.{name} is fixed; use replace()")
        super().__setattr__(name, value)

    def replace(self, **changes: Any) -> Self:
        return type(self)(**({name: getattr(self, name) for name in self.fields} | changes))
