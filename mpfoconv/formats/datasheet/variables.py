"""Lists the variables that each component of a model owns, as rows grouped by their role.

A component owns a variable unless it receives the value through a connection. `system.sources` maps
each received variable to the owned one behind it, both as (component name, variable name).
"""

from collections import defaultdict
from collections.abc import Callable
from enum import Enum, auto

from mpfoconv.formats.datasheet.notation import Notation, symbol_cell
from mpfoconv.formats.datasheet.prose import typeset
from mpfoconv.formats.datasheet.rules import regimes_of
from mpfoconv.formats.datasheet.values import SEE_BELOW, Cells, Row, value_cells
from mpfoconv.formats.datasheet.view import Link, Math, Phrase, listed
from mpfoconv.model import Expression, Node, Number, Quantity, Variable
from mpfoconv.syntax.tex import Typesetter
from mpfoconv.system.connections import VariableRef
from mpfoconv.system.system import ResolvedComponent, System

# An instance of a LEMS type keeps its numbers with units in a second component, with this suffix.
_PARAMETERS_SUFFIX = "_parameters"
# A formula of up to this many points fits the cell of a value.
_CELL_WIDTH = 110


class Role(Enum):
    CONSTANT = auto()
    STATE = auto()
    COMPUTED = auto()
    # This is what derivatives are taken by, such as time.
    INDEPENDENT = auto()
    # It has neither a value nor an equation of its own.
    INPUT = auto()


class ModelVariables:
    """The symbols, anchors and rows of a system's variables.

    `in_si` says that the components were made from types, whose equations are in SI. The component
    that holds an instance's parameters then counts as part of the instance, and not in `shown`.
    """

    def __init__(
        self, system: System, notation: Notation, describe: Callable[[Node], str], *, in_si: bool
    ) -> None:
        self.system, self.notation, self._describe, self.in_si = system, notation, describe, in_si
        # "x_parameters" is merged into "x" only if it has no equations and "x" has all its
        # variables.
        self._merged_into = {
            parameters.component.name: name
            for name, resolved in system.components.items()
            if in_si and (parameters := system.components.get(name + _PARAMETERS_SUFFIX))
            if parameters.variables.keys() <= resolved.variables.keys()
            if not parameters.component.equations
        }
        self.shown = {n: c for n, c in system.components.items() if n not in self._merged_into}
        self.symbols = {
            name: notation.symbols((v.name, v.about.tex, v.line) for v in each.variables.values())
            for name, each in self.shown.items()
        }
        self.regimes = {n: regimes_of(each.variables.values()) for n, each in self.shown.items()}
        self.section_anchors = {name: notation.anchor(name) for name in self.shown}
        self._owned: dict[str, dict[str, Variable]] = {name: {} for name in self.shown}
        for ref, variable in sorted(system.variables(), key=lambda v: v[0][0] in self.shown):
            if ref not in system.sources:
                self._owned[self._merged_into.get(ref[0], ref[0])][ref[1]] = variable
        self._anchors = {
            (component, name): notation.anchor(component, name)
            for component, variables in self._owned.items()
            for name in variables
        }
        self.rate_anchors = {
            (component, name): notation.anchor(component, name, "rate")
            for component, resolved in self.shown.items()
            for name in resolved.rates
        }
        self.rows = {name: self._rows(resolved) for name, resolved in self.shown.items()}

    def owner(self, ref: VariableRef) -> VariableRef:
        """The variable that supplies this one's value, in the component that shows it."""
        component, name = self.system.source(ref)
        return self._merged_into.get(component, component), name

    def owned(self, component: str) -> list[Variable]:
        return list(self._owned[component].values())

    def anchor(self, ref: VariableRef) -> str:
        """Where a variable is defined: at its equation if it is computed, and else at its row."""
        owner = self.owner(ref)
        is_independent = owner in self.system.times and not self.system.formula(owner)
        return "overview" if is_independent else self._anchors.get(owner, "overview")

    def describe(self, node: Node, component: str) -> Phrase:
        """The description of a component or one of its variables. That of a type has markup."""
        if type(node) is Variable and (regimes := self.regimes[component].get(node.name)):
            return f"One of {listed(list(regimes.values()))}"
        text = self._describe(node)
        if not self.in_si or not text:
            return text
        symbols = self.symbols[component]
        return typeset(text, {name: Math(symbols[name]) for name in symbols if name in text})

    def typesetter(self, component: str) -> Typesetter:
        symbols = self.symbols[component]
        anchors = {name: self.anchor((component, name)) for name in symbols}
        return self.notation.typesetter(symbols, anchors)

    def role(self, name: str, resolved: ResolvedComponent) -> Role:
        if name in resolved.rates:
            return Role.STATE
        if name in resolved.formulas:
            return Role.COMPUTED
        if (resolved.component.name, name) in self.system.times:
            return Role.INDEPENDENT
        if (resolved.component.name, name) in self.system.assigned:
            return Role.STATE
        has_value = self._owned[resolved.component.name][name].value is not None
        return Role.CONSTANT if has_value else Role.INPUT

    def _rows(self, resolved: ResolvedComponent) -> dict[Role, dict[str, Row]]:
        groups: dict[Role, dict[str, Row]] = defaultdict(dict)
        for variable in self.owned(resolved.component.name):
            role = self.role(variable.name, resolved)
            groups[role][variable.name] = self._row(variable, role, resolved)
        return groups

    def _row(self, variable: Variable, role: Role, resolved: ResolvedComponent) -> Row:
        """Build a variable's row. Its symbol leads to its equation, if it has one."""
        ref = component, name = resolved.component.name, variable.name
        cells = Cells()
        if type(variable.value) is Number and name in self.regimes[component]:
            cells = Cells(typical=self.regimes[component][name].get(variable.value.text, ""))
        elif type(variable.value) is Number:
            cells = value_cells(Quantity(variable.value, None, variable.tolerance), self.notation)
        elif variable.value is not None:
            cells = Cells(typical=self._formula_cell(variable.value, component))
        cells = cells._replace(unit=self.notation.unit(variable.unit, resolved.scope))
        symbol = symbol_cell(name, self.symbols[component][name])
        anchor, text = self._anchors[ref], self.describe(variable, component)
        if role is Role.COMPUTED:
            return Row(self.linked(symbol, anchor), text, cells)
        return Row(self.linked(symbol, self.rate_anchors.get(ref, "")), text, cells, anchor)

    def linked(self, content: str | Math, target: str) -> Phrase:
        return Link(content, target) if target and self.notation.medium.has_links else content

    def _formula_cell(self, value: Expression, component: str) -> Phrase:
        """A value that is a formula, or `SEE_BELOW` if it has to stand among the equations."""
        typesetter = self.typesetter(component)
        box = typesetter.box(value)
        needs_auxiliaries = bool(typesetter.displays())
        return (
            SEE_BELOW if box.tall or box.width > _CELL_WIDTH or needs_auxiliaries else Math(box.tex)
        )
