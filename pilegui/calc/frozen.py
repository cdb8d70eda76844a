"""Records that are never changed once made, and that are equal only to themselves."""

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """A dataclass whose fields mypy refuses to assign.

    With `frozen=True` Python would refuse too, but would compile four methods for each class at launch, not one, and
    take three times as long to make each instance.
    """
    cls.__doc__ = cls.__doc__ or cls.__name__  # Writing one from the signature is slow.
    cls.__repr__ = _described  # type: ignore[method-assign]
    return dataclass(eq=False, repr=False)(cls)


def _described(record: Any) -> str:
    values = ", ".join(f"{each.name}={getattr(record, each.name)!r}" for each in fields(record))
    return f"{type(record).__name__}({values})"
