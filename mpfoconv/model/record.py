"""The model's kind of dataclass: slotted, compared and hashed by content, and quick to define."""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(field_specifiers=(field,))
def record(kind: type[T]) -> type[T]:
    """As `dataclass(slots=True, unsafe_hash=True)`.

    That compiles four methods for each class, which would be a fifth of the command's start-up.
    """
    # Without a docstring, `dataclass` works one out from the signature.
    kind.__doc__ = kind.__doc__ or kind.__name__
    made: Any = dataclass(slots=True, eq=False, repr=False)(kind)
    content = attrgetter(*[part.name for part in fields(made) if part.compare])

    def equals(self: T, other: object) -> Any:
        return content(self) == content(other) if type(other) is type(self) else NotImplemented

    made.__eq__ = equals
    made.__hash__ = lambda self: hash(content(self))
    made.__repr__ = _represented
    return made  # type: ignore[no-any-return]


def _represented(node: Any) -> str:
    shown = (f"{part.name}={getattr(node, part.name)!r}" for part in fields(node) if part.repr)
    return f"{type(node).__name__}({', '.join(shown)})"
