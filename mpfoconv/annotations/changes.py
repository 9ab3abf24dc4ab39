"""Works out what one annotation stands for, and whether the file still agrees with it.

The *base* is the document that a reader makes of the written file without its annotations. The
*original* is the document that was written. A *path* names an item, as in "component:membrane/V"
(see `paths`).

An annotation's data has these parts, each by path:

    set    changed fields of an item that the base has, as {"field.index.field": data}
    add    items that only the original has
    drop   items of the base that stand in for added ones
    omit   units and connections of the base to leave out, unless something still uses them
    order  the keys of a document's or component's items, in the original's order
    keep   further items of the base that the changes rely on
    sum    a checksum of the items in "set", "drop" and "keep", without what is taken from them

Inside `set` and `add`, these point into the base:

    {"$": ["path#n", ...]}       the n-th number of those items, which must all agree
    {"$bound": [[l, n, sign]]}   the tolerance's bound that gives each limit l of a nominal n
    {"$unit": ["path", ...]}     the unit of those variables, if it is no longer "was"
    {"$right": ["path", ...]}    the right side of those equations, with the changes in "set"
"""

from dataclasses import replace
from typing import Any

from mpfoconv.annotations.addresses import AddressedIndex
from mpfoconv.annotations.codec import DamagedError, check_field, decode, validated
from mpfoconv.annotations.comments import Json
from mpfoconv.annotations.paths import key_of, numbers_in, top_key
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
from mpfoconv.model.meta import Node
from mpfoconv.model.number import Address, Limit
from mpfoconv.model.scale import close
from mpfoconv.model.tree import checksum, content_fields


class StaleError(Exception):
    """The file has changed in a way that the annotation does not fit."""


class AnnotationReader:
    """Reads one annotation against the base. `line` is that of the first item that it uses."""

    def __init__(self, base: AddressedIndex) -> None:
        self.line = 0
        # Each warning comes with its remedy.
        self.warnings: list[tuple[str, str]] = []
        self._base = base
        # The numbers, variables' units and right sides that are taken from the base. These may
        # have been edited, so the checksum leaves them out.
        self._taken_numbers: set[object] = set()
        self._taken_units: set[str] = set()
        self._taken_sides: set[str] = set()
        # The numbers in these results come from the base too.
        self._results: list[object] = []
        self._numbers: dict[str, list[Number]] = {}

    def _item(self, path: str) -> Node:
        """Return the base's item at `path`. If there is none, the annotation is stale."""
        item = self._base.get(path)
        if item is None:
            raise StaleError(f"'{path}' is gone")
        self.line = self.line or item.line
        return item

    def results(self, data: Json) -> dict[str, Any]:
        """The restored item for each path in "set" and "add"."""
        items = {}
        for path, patch in data.get("set", {}).items():
            items[path] = self._patched(self._item(path), patch)
            self._results.append(items[path] if path else None)
        for path, encoded in data.get("add", {}).items():
            items[path] = self._decoded(encoded)
        return items

    def _decoded(self, data: Json) -> Any:
        """Turn JSON into model objects, following the pointers in it."""
        return decode(data, self._follow_pointer)

    def _patched(self, node: object, patch: Json) -> object:
        """Return `node` with each field of `patch`, such as {"meta": ...}, replaced."""
        for steps, data in patch.items():
            node = self._replaced(node, steps.split(".") if steps else [], self._decoded(data))
        return node

    def _replaced(self, node: Any, steps: list[str], value: Any) -> object:
        """`node` with `value` at the end of `steps`, each of which is a field or an index.

        An index on an `Apply` is short for "arguments" and that index. A number that changes only
        in a field such as its unit keeps the base's text, and so counts as taken from the base.
        """
        if not steps:
            return value
        step, rest = steps[0], steps[1:]
        if step.isdigit() and type(node) is Apply:
            step, rest = "arguments", steps
        elif step.isdigit() and type(node) is tuple and int(step) < len(node):
            index = int(step)
            return (*node[:index], self._replaced(node[index], rest, value), *node[index + 1 :])
        if step not in content_fields(type(node)):
            raise StaleError("its item has another shape")
        value = self._replaced(getattr(node, step), rest, value)
        check_field(type(node), step, value)
        if type(node) is Number and step != "text":
            self._taken_numbers.add(node.origin)
            return replace(node, **{step: value}).with_fitting_form()
        return validated(replace(node, **{step: value}))

    def _follow_pointer(self, data: Json) -> object:
        """What a pointer into the base stands for, or None if `data` is no pointer."""
        if "$" in data:
            return self._read_number(data["$"], data)
        if "$bound" in data:
            return self._read_bound(data["$bound"], data)
        if "$unit" in data:
            return self._read_unit(data["$unit"], data)
        return self._read_right_side(data["$right"], data) if "$right" in data else None

    def _read_number(self, locations: list[str], data: Json) -> Number:
        """Read a "$" pointer: the number that the base holds at each of `locations`.

        "was" pairs the text that was written with the original's, which is restored if the number
        has not been edited. Otherwise "factor" undoes a change of unit: it holds the factor and the
        shift in written = original · factor + shift. An edit to the number's "starts" counts too.
        """
        copies = list(map(self._take_number, locations))
        if len({number.text for number in copies}) != 1:
            raise StaleError(f"the copies of the number in '{locations[0]}' differ")
        text = copies[0].text
        started = self._edited_start(data.get("starts", ()))
        if "was" in data and text == data["was"][0]:
            text = started.text if started else data["was"][1]
            if started:
                name = locations[0].rpartition("/")[2]
                message = f"an edited start is the parameter '{name}', which changes with it"
                self.warnings.append((message, f"edit '{name}' itself to silence this"))
        elif "factor" in data:
            factor, shift = (Number.parse(part).exact for part in data["factor"])
            text = Number(text).converted(1 / factor, -shift / factor).text
        if started and not close(started.exact, Number(text).exact):
            raise StaleError(f"'{locations[0]}' and the start that it gives now differ")
        fields = {name: data[name] for name in ("unit", "form", "meta") if name in data}
        number: Number = decode({"Number": [text], **fields})
        return number.with_fitting_form()

    def _take_number(self, location: str) -> Number:
        """The base's number at a path, which may end in "#" and the number's position there."""
        path, _, position = location.partition("#")
        if path not in self._numbers:
            self._numbers[path] = numbers_in(self._item(path))
        numbers, index = self._numbers[path], int(position or 0)
        if index >= len(numbers):
            raise StaleError(f"a number of '{path}' is gone")
        self._taken_numbers.add(numbers[index].origin)
        return numbers[index]

    def _edited_start(self, starts: Json) -> Number | None:
        """The new value of a parameter, if the starts that it gave have all been edited alike."""
        values: set[str | None] = set()
        for location, written, *conversion in starts:
            number = self._take_number(location)
            factor, shift = (Number.parse(part).exact for part in conversion)
            edited = Number(number.text).converted(1 / factor, -shift / factor).text
            values.add(None if number.text == written else edited)
        if len(values) > 1:
            raise StaleError("the starts that one parameter gives now differ")
        return Number(text) if (text := next(iter(values), None)) else None

    def _read_bound(self, limits: Json, data: Json) -> Number:
        """Read a "$bound" pointer: a tolerance's bound, such as the 1 of 10 ± 1.

        The base holds the limits 9 and 11 instead. The bound stays as it "was" if they still fit
        it, or if they still have the checksum "sum". Otherwise it is computed from the edited
        limits.
        """
        was: Number = decode(data["was"])
        rules = [
            (self._decoded(limit), Limit(self._decoded(nominal), was, sign, data["relative"]))
            for limit, nominal, sign in limits
        ]
        if all(close(limit.exact, rule.number().exact) for limit, rule in rules):
            return was
        if checksum([limit.text for limit, _ in rules]) == data["sum"]:
            message = "a nominal value was edited but its limits were not, so its tolerance is kept"
            self.warnings.append((message, "edit the limits too if they are to stay"))
            return was
        if any(rule.relative and not rule.nominal.exact for _, rule in rules):
            raise StaleError("a limit of a relative tolerance on zero has been edited")
        bounds = {rule.bound_for(limit) for limit, rule in rules}
        if len(bounds) > 1:
            raise StaleError("only some of the limits that share a tolerance have been edited")
        return replace(bounds.pop(), meta=was.meta)

    def _read_unit(self, paths: list[str], data: Json) -> Unit:
        """Read a "$unit" pointer: the unit of the variables at `paths`, which must all agree.

        While the unit's meaning still has the checksum "sum", it is restored as it "was" written.
        """
        variables = [item for item in map(self._item, paths) if type(item) is Variable]
        was = decode(data["was"])
        if type(was) is not Unit or len(variables) != len(paths):
            raise DamagedError("it points at no unit")
        self._taken_units.update(paths)
        meanings = {
            self._base.unit_checksum(variable.unit, path)
            for variable, path in zip(variables, paths, strict=True)
        }
        if len(meanings) != 1:
            raise StaleError(f"the units in '{paths[0]}' differ")
        return was if meanings == {data["sum"]} else replace(variables[0].unit, meta=was.meta)

    def _read_right_side(self, paths: list[str], data: Json) -> object:
        """Read a "$right" pointer: the right side that the equations at `paths` share.

        A patch in "set" fits only a side of the same shape, so with one the first equation stays in
        the checksum.
        """
        sides = [item.statement.right for item in map(self._item, paths) if type(item) is Equation]
        if len(sides) != len(paths):
            raise DamagedError("it points at no equation")
        if any(side != sides[0] for side in sides):
            raise StaleError(f"the copies of '{paths[0]}' differ")
        result = self._patched(sides[0], data.get("set", {}))
        self._results.append(result)
        self._taken_sides.update(paths[1:] if "set" in data else paths)
        return result

    def checksum(self, data: Json) -> str:
        """The checksum of the items that `data` relies on. Call `results` first."""
        for result in (*self._results, *map(self._item, data.get("keep", ()))):
            if type(result) is not UnitDefinition:
                self._taken_numbers.update(number.origin for number in numbers_in(result))
        paths = [*data.get("set", ()), *data.get("drop", ()), *data.get("keep", ())]
        return checksum([self._item_checksum(path) for path in paths])

    def _item_checksum(self, path: str) -> str:
        """Return the checksum of one item, leaving out whatever was taken from it.

        Units count by their meaning, so that renaming one does not make an annotation stale.
        """
        item = self._item(path)
        if type(item) is Document:
            return item.name
        if type(item) is UnitDefinition:
            return checksum(self._base.unit_checksum(item.name, path))
        component = top_key(path)
        # No number of a file reads as this, so it can stand for a right side that is taken.
        taken_side = Number("")

        def stand_in(node: object) -> object:
            """Return what the checksum sees in place of `node`, with "" for a taken part."""
            match node:
                case Equation() if f"{component}/{key_of(node)}" in self._taken_sides:
                    right = node.statement.right
                    marked = rewrite(node.expression, lambda n: taken_side if n is right else n)
                    return replace(node, expression=marked)
                case Variable():
                    unit = "" if f"{component}/{key_of(node)}" in self._taken_units else node.unit
                    return node.name, unit, node.value, node.public, node.private, node.meta
                case UnitDefinition() | ScaledUnit():
                    return self._base.unit_checksum(node.name, path)
                case Unit():
                    return self._base.unit_checksum(node, path)
                case Number(origin=Address() as address) if address in self._taken_numbers:
                    return "", node.unit
            return "" if node is taken_side else node

        return checksum(item, stand_in)
