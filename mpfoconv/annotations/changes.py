"""Working out what one annotation stands for, and whether the file still agrees with it.

An annotation's data has these parts, each by path:

    set    changed fields of an item that the base has, as {"field.index.field": data}
    add    items that only the original has
    drop   items of the base that stand in for added ones
    keep   further items of the base that the changes rely on
    sum    a checksum of all those items, leaving out what is taken from them

Inside `set` and `add`, these point into the base:

    {"$": ["path#n", ...]}       the n-th number of those items, which must all agree
    {"$bound": [[l, n, sign]]}   the tolerance's bound that gives each limit l of a nominal n
    {"$unit": ["path", ...]}     the unit of those variables, if it is no longer "was"
    {"$right": ["path", ...]}    the right side of those equations, with the changes in "set"
"""

from dataclasses import replace
from typing import Any

from mpfoconv.annotations.addresses import AddressedIndex
from mpfoconv.annotations.codec import DamagedError, check_field, checked, decode
from mpfoconv.annotations.places import key_of, meaning_of, numbers_in
from mpfoconv.model import (
    Apply,
    Document,
    Equation,
    Number,
    ScaledUnit,
    Unit,
    UnitDefinition,
    Variable,
)
from mpfoconv.model.expression import rewrite
from mpfoconv.model.number import Address, Limit
from mpfoconv.model.scale import close
from mpfoconv.model.tree import checksum, content_fields


class StaleError(Exception):
    """The file has changed in a way that the annotation does not fit."""


class Changes:
    """Reads the parts of one annotation against the base."""

    def __init__(self, base: AddressedIndex) -> None:
        self.line = 0
        self.remarks: list[str] = []
        self._base = base
        # The numbers, variables' units and right sides that are taken from the base. These may
        # have been edited, so the checksum leaves them out.
        self._taken: set[object] = set()
        self._taken_units: set[str] = set()
        self._taken_sides: set[str] = set()
        self._passed: list[Any] = []
        self._numbers: dict[str, list[Number]] = {}

    def item(self, path: str) -> Any:
        item = self._base.get(path)
        if item is None:
            raise StaleError(f"'{path}' is gone")
        self.line = self.line or item.line
        return item

    def results(self, data: dict[str, Any]) -> dict[str, Any]:
        """The item that each path in "set" and "add" is to have."""
        items = {}
        for path, patch in data.get("set", {}).items():
            items[path] = self._patched(self.item(path), patch)
            self._passed.append(items[path] if path else None)
        for path, literal in data.get("add", {}).items():
            items[path] = self._built(literal)
        return items

    def _built(self, data: Any) -> Any:
        return decode(data, self._pointed_at)

    def _patched(self, node: Any, patch: dict[str, Any]) -> Any:
        for steps, data in patch.items():
            node = self._replaced(node, steps.split(".") if steps else [], self._built(data))
        return node

    def _replaced(self, node: Any, steps: list[str], value: Any) -> Any:
        if not steps:
            return value
        step, rest = steps[0], steps[1:]
        if step.isdigit() and type(node) is Apply:
            step, rest = "arguments", steps
        elif step.isdigit() and type(node) is tuple and int(step) < len(node):
            at = int(step)
            return (*node[:at], self._replaced(node[at], rest, value), *node[at + 1 :])
        if step not in content_fields(type(node)):
            raise StaleError("its item has another shape")
        value = self._replaced(getattr(node, step), rest, value)
        check_field(type(node), step, value)
        if type(node) is Number and step != "text":
            self._taken.add(node.origin)
            return replace(node, **{step: value}).with_fitting_form()
        return checked(replace(node, **{step: value}))

    def _pointed_at(self, data: dict[str, Any]) -> Any:
        readers = {
            "$": self._number,
            "$bound": self._bound,
            "$unit": self._unit,
            "$right": self._right,
        }
        for mark, read in readers.items():
            if mark in data:
                return read(data[mark], data)
        return None

    def _number(self, places: list[str], data: dict[str, Any]) -> Number:
        found = []
        for place in places:
            path, _, position = place.partition("#")
            if path not in self._numbers:
                self._numbers[path] = numbers_in(self.item(path))
            if int(position or 0) >= len(self._numbers[path]):
                raise StaleError(f"a number of '{path}' is gone")
            found.append(self._numbers[path][int(position or 0)])
        self._taken.update(number.origin for number in found)
        if len({number.text for number in found}) != 1:
            raise StaleError(f"the copies of a number in '{path}' differ")
        text = found[0].text
        if "was" in data and text == data["was"][0]:
            text = data["was"][1]
        elif "factor" in data:
            factor, shift = (Number.parse(part).exact for part in data["factor"])
            text = Number(text).converted(1 / factor, -shift / factor).text
        fields = {name: data[name] for name in ("unit", "form", "meta") if name in data}
        number: Number = decode({"Number": [text], **fields})
        return number.with_fitting_form()

    def _bound(self, places: list[Any], data: dict[str, Any]) -> Number:
        was: Number = decode(data["was"])
        made = [
            (self._built(limit), Limit(self._built(nominal), was, sign, data["relative"]))
            for limit, nominal, sign in places
        ]
        if all(close(limit.exact, rule.number().exact) for limit, rule in made):
            return was
        if checksum([limit.text for limit, _ in made]) == data["sum"]:
            self.remarks.append(
                "a nominal value was edited but its limits were not, so its tolerance is kept"
            )
            return was
        if any(rule.relative and not rule.nominal.exact for _, rule in made):
            raise StaleError("a limit of a relative tolerance on zero has been edited")
        bounds = {rule.bound_for(limit) for limit, rule in made}
        if len(bounds) > 1:
            raise StaleError("only some of the limits that share a tolerance have been edited")
        return replace(bounds.pop(), meta=was.meta)

    def _unit(self, paths: list[str], data: dict[str, Any]) -> Unit:
        variables = [self.item(path) for path in paths]
        was = decode(data["was"])
        if type(was) is not Unit or any(type(variable) is not Variable for variable in variables):
            raise DamagedError("it points at no unit")
        self._taken_units.update(paths)
        meanings = {
            meaning_of(variable.unit, self._base.scope(path))
            for variable, path in zip(variables, paths, strict=True)
        }
        if len(meanings) != 1:
            raise StaleError(f"the units in '{paths[0]}' differ")
        return was if meanings == {data["sum"]} else replace(variables[0].unit, meta=was.meta)

    def _right(self, paths: list[str], data: dict[str, Any]) -> Any:
        equations = [self.item(path) for path in paths]
        if any(type(equation) is not Equation for equation in equations):
            raise DamagedError("it points at no equation")
        sides = [equation.statement.right for equation in equations]
        if any(side != sides[0] for side in sides):
            raise StaleError(f"the copies of '{paths[0]}' differ")
        result = self._patched(sides[0], data.get("set", {}))
        self._passed.append(result)
        self._taken_sides.update(paths[1:] if "set" in data else paths)
        return result

    def checksum(self, data: dict[str, Any]) -> str:
        """After `results`: of the items that `data` relies on, with units by their meaning."""
        for result in (*self._passed, *map(self.item, data.get("keep", ()))):
            self._taken.update(number.origin for number in numbers_in(result))
        paths = [*data.get("set", ()), *data.get("drop", ()), *data.get("keep", ())]
        return checksum([self._fingerprint(path) for path in paths])

    def _fingerprint(self, path: str) -> str:
        item, scope = self.item(path), self._base.scope(path)
        if type(item) is Document:
            return item.name

        outer = path.partition("/")[0]
        # No number of a file reads as this, so it can mark the place of a right side.
        taken_side = Number("")

        def stand_in(node: object) -> object:
            match node:
                case Equation() if f"{outer}/{key_of(node)}" in self._taken_sides:
                    right = node.statement.right
                    marked = rewrite(node.expression, lambda n: taken_side if n is right else n)
                    return replace(node, expression=marked)
                case Variable():
                    unit = "" if f"{outer}/{key_of(node)}" in self._taken_units else node.unit
                    return node.name, unit, node.value, node.public, node.private, node.meta
                case UnitDefinition() | ScaledUnit():
                    return meaning_of(Unit.named(node.name), scope)
                case Unit():
                    return meaning_of(node, scope)
                case Number(origin=Address() as address) if address in self._taken:
                    return "", node.unit
            return "" if node is taken_side else node

        return checksum(item, stand_in)
