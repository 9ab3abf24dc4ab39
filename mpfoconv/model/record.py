"""`record` makes the model's dataclasses, which are compared and hashed by their content."""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(field_specifiers=(field,))
def record(kind: type[T]) -> type[T]:
    """Do the same as `dataclass(slots=True, unsafe_hash=True)`, but faster.

    `dataclass` would compile four methods for each class, which takes a fifth of the command's
    start-up. Here it compiles only `__init__`, and the other three are closures.
    """
    # Without a docstring, `dataclass` spends time on deriving one from the signature.
    kind.__doc__ = kind.__doc__ or kind.__name__
    made: type = dataclass(slots=True, eq=False, repr=False)(kind)
    content = attrgetter(*[each.name for each in fields(made) if each.compare])

    def equals(self: T, other: object) -> object:
        return content(self) == content(other) if type(other) is type(self) else NotImplemented

    def represent(self: T) -> str:
        shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(made) if each.repr)
        return f"{type(self).__name__}({', '.join(shown)})"

    methods = {
        "__eq__": equals,
        "__hash__": lambda self: hash(content(self)),
        "__repr__": represent,
    }
    for name, method in methods.items():
        setattr(made, name, method)
    return made
