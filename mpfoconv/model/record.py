"""`record` makes the model's dataclasses, which are compared and hashed by their content."""

from dataclasses import Field, dataclass, field, fields
from functools import update_wrapper
from operator import attrgetter
from types import FunctionType
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(field_specifiers=(field,))
def record(kind: type[T]) -> type[T]:
    """Do the same as `dataclass(slots=True, unsafe_hash=True)`, but faster.

    `dataclass` would compile four methods for each class, which takes a fifth of the command's
    start-up. Here it compiles only `__init__`. `__eq__` is compiled when it is first called, and
    the other two are closures.
    """
    # Without a docstring, `dataclass` spends time on deriving one from the signature.
    kind.__doc__ = kind.__doc__ or kind.__name__
    made: type = dataclass(slots=True, eq=False, repr=False)(kind)
    compared = [each for each in fields(made) if each.compare]
    content = attrgetter(*[each.name for each in compared])

    def equals(self: T, other: object) -> object:
        made.__eq__ = _compile_equals(compared)  # type: ignore[method-assign, assignment]
        return made.__eq__(self, other)  # type: ignore[call-arg]

    def represent(self: T) -> str:
        shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(made) if each.repr)
        return f"{type(self).__name__}({', '.join(shown)})"

    methods = {
        "__init__": _with_positional_defaults(vars(made)["__init__"]),
        "__eq__": equals,
        "__hash__": lambda self: hash(content(self)),
        "__repr__": represent,
    }
    for name, method in methods.items():
        setattr(made, name, method)
    return made


def _compile_equals(compared: list[Field[object]]) -> object:
    """Return an `__eq__` that compares field by field, three times as fast as two tuples would.

    Testing identity first saves a call for all but texts.
    """
    tests = (
        ("a.{0} == b.{0}" if each.type in (str, "str") else "(a.{0} is b.{0} or a.{0} == b.{0})")
        .format(each.name)
        for each in compared
    )  # fmt: skip
    return eval(f"lambda a, b: ({' and '.join(tests)}) if type(a) is type(b) else NotImplemented")


def _with_positional_defaults(init: FunctionType) -> FunctionType:
    """Return `init` with its keyword-only parameters made ordinary ones.

    On every call, Python looks up each default of a keyword-only parameter by its name. The result
    still shows the signature of `init`.
    """
    code, by_name = init.__code__, init.__kwdefaults__ or {}
    if len(by_name) != code.co_kwonlyargcount:
        return init
    code = code.replace(co_argcount=code.co_argcount + len(by_name), co_kwonlyargcount=0)
    defaults = (*(init.__defaults__ or ()), *by_name.values())
    quick = FunctionType(code, init.__globals__, None, defaults, init.__closure__)
    update_wrapper(quick, init)
    return quick
