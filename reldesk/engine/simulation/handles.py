"""Teaches numba to hand a whole plant from subroutine to subroutine as one pointer.

Numba passes a tuple of twenty arrays as 140 values, with a reference count for each array. That doubles the time both
to compile the event loop and to run it. Here `plant.units` reads an address and a length from a table instead, and
gives something that can only be indexed from 0 and asked for its length. The caller keeps the arrays alive.
"""

# Numba has no type annotations to subclass or to decorate with.
# mypy: disallow-subclassing-any=False, disallow-untyped-decorators=False

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_builtin, lower_getattr_generic, models, register_model, type_callable

from reldesk.engine.arrays import Integers
from reldesk.engine.simulation.records import ELEMENTS, Plant


def addresses_of(plant: Plant) -> Integers:
    for name, array in plant._asdict().items():
        if array.dtype != ELEMENTS[name] or array.ndim != 1 or not array.flags.c_contiguous:
            raise TypeError(f"The plant's {name} are not laid out as the event loop expects.")
    return np.array([(array.ctypes.data, len(array)) for array in plant], dtype=np.int64).ravel()


def plant_at(addresses: Integers) -> Plant:
    raise TypeError("Only compiled code can follow an address.")


class _PlantType(types.Opaque):
    pass


class _RowsType(types.Type):
    def __init__(self, element: types.Type) -> None:
        self.element = element
        super().__init__(f"rows({element})")


_PLANT = _PlantType("plant")
register_model(_PlantType)(models.OpaqueModel)


@register_model(_RowsType)
class _RowsModel(models.StructModel):
    def __init__(self, manager: Any, rows: _RowsType) -> None:
        super().__init__(manager, rows, [("address", types.int64), ("length", types.int64)])


@infer_getattr
class _PlantFields(AttributeTemplate):
    key = _PlantType

    def generic_resolve(self, _: _PlantType, name: str) -> _RowsType:
        return _RowsType(from_dtype(ELEMENTS[name]))


def _when_rows(result: Callable[[_RowsType], types.Type], rows: types.Type) -> types.Type | None:
    return result(rows) if isinstance(rows, _RowsType) else None


type_callable(plant_at)(lambda _: lambda addresses: _PLANT)
type_callable(len)(lambda _: lambda rows: _when_rows(lambda _: types.int64, rows))
type_callable(operator.getitem)(lambda _: lambda rows, at: _when_rows(lambda rows: rows.element, rows))
type_callable(operator.setitem)(lambda _: lambda rows, at, value: _when_rows(lambda _: types.none, rows))


@lower_builtin(plant_at, types.Array)
def _lower_plant_at(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    addresses = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(addresses.data, cgutils.voidptr_t)


@lower_getattr_generic(_PlantType)
def _lower_field(context: Any, builder: Any, _: _PlantType, plant: Any, name: str) -> Any:
    table = builder.bitcast(plant, context.get_value_type(_RowsType(types.int64)).as_pointer())
    rows = builder.load(cgutils.gep(builder, table, Plant._fields.index(name)))
    # The table never changes, so the compiler need not read it again after each store.
    rows.set_metadata("invariant.load", builder.module.add_metadata([]))
    return rows


@lower_builtin(len, _RowsType)
def _lower_length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


def _pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    element = context.get_data_type(signature.args[0].element)
    first = builder.inttoptr(builder.extract_value(arguments[0], 0), element.as_pointer())
    return builder.gep(first, [context.cast(builder, arguments[1], signature.args[1], types.int64)])


@lower_builtin(operator.getitem, _RowsType, types.Integer)
def _lower_reading(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.unpack_value(builder, signature.return_type, _pointer(context, builder, signature, arguments))


@lower_builtin(operator.setitem, _RowsType, types.Integer, types.Number)
def _lower_writing(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    value = context.cast(builder, arguments[2], signature.args[2], signature.args[0].element)
    builder.store(value, _pointer(context, builder, signature, arguments))
    return context.get_dummy_value()
