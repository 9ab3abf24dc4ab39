"""Generates small LEMS models: types that extend each other, and trees of their instances.

Every quantity is a bare number. Expressions have few brackets, so that precedence counts.
"""

import random
from dataclasses import dataclass, field

# Nested instances may require these names, and any instance around them may supply one.
SHARED = ("g", "h")

HARNESS = """
<Dimension name="time" t="1"/><Dimension name="per_time" t="-1"/>
<Unit symbol="s" dimension="time"/><Unit symbol="per_s" dimension="per_time"/>
<ComponentType name="Column"><Path name="quantity"/></ComponentType>
<ComponentType name="Simulation">
  <Parameter name="length" dimension="time"/><Parameter name="step" dimension="time"/>
  <Children name="columns" type="Column"/><ComponentReference name="target" type="Component"/>
  <Dynamics><StateVariable name="t" dimension="time"/></Dynamics>
  <Simulation><Run component="target" variable="t" increment="step" total="length"/></Simulation>
</ComponentType>
<ComponentType name="Group">
  <Parameter name="size" dimension="none"/><ComponentReference name="member" type="Component"/>
  <Structure><MultiInstantiate number="size" component="member"/></Structure>
</ComponentType>
<ComponentType name="Link">
  <Parameter name="weight" dimension="none"/><Path name="to"/>
  <ComponentReference name="input" type="Input"/>
  <Structure><With instance="to" as="a"/>
    <EventConnection from="a" to="a" receiver="input" receiverContainer="place">
      <Assign property="weight" value="2 * weight"/></EventConnection></Structure>
  <Text name="place"/>
</ComponentType>
<ComponentType name="Input">
  <Property name="weight" dimension="none" defaultValue="1"/><EventPort name="in" direction="in"/>
  <Requirement name="g" dimension="none"/><Exposure name="out" dimension="none"/>
  <Dynamics><DerivedVariable name="y" exposure="out" dimension="none" value="weight * g"/>
    <OnEvent port="in"/></Dynamics>
</ComponentType>
<Input id="input"/>
"""


@dataclass
class Kind:
    """A generated type, with what it inherits. `slots` has (tag, name, the kind inside)."""

    name: str
    needed: list = field(default_factory=list)
    optional: list = field(default_factory=list)
    static: list = field(default_factory=list)
    dynamic: list = field(default_factory=list)
    states: list = field(default_factory=list)
    slots: list = field(default_factory=list)
    takes_inputs: bool = False


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines, self.paths, self.hosts = [], [], []
        self.count = 0

    def chance(self, share):
        return self.random.random() < share

    def fresh(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def number(self):
        return f"{self.random.uniform(0.5, 1.5):.4f}"

    def operand(self, names, depth):
        if depth and self.chance(0.25):
            function = self.random.choice(["", "", "sin", "cos", "abs"])
            return f"{function}({self.expression(names, depth - 1)})"
        return self.random.choice(names) if names and self.chance(0.75) else self.number()

    def term(self, names, depth):
        text = "-" * self.chance(0.25) + self.operand(names, depth)
        text += self.random.choice(["^2", "^3", "^2^2", *[""] * 9])
        return text + (f" / {'-' * self.chance(0.3)}{self.number()}^2" if self.chance(0.15) else "")

    def expression(self, names, depth=1):
        text = self.term(names, depth)
        for _ in range(self.random.randrange(3)):
            text += f" {self.random.choice('+-*')} {self.term(names, depth)}"
        return text

    def bounded(self, names):
        """An expression whose size cannot grow from one variable to the next."""
        return f"{self.term(['2'], 0)} * 0.05 + sin({self.expression(names)})"

    def condition(self, names):
        def comparison():
            operator = self.random.choice([".gt.", ".lt.", ".geq.", ".leq."])
            return f"{self.term(names, 0)} + {self.number()} {operator} {self.term(names, 0)}"

        text = comparison()
        for _ in range(self.random.randrange(3)):
            text += f" {self.random.choice(['.and.', '.or.'])} {comparison()}"
        return text

    def kind(self, depth, *, is_root=False):
        """A type whose instances hold others down to `depth`. It may extend a chain of others."""
        kind = Kind(self.fresh("T"))
        xml = ['<Exposure name="out" dimension="none"/><Text name="ion"/>']
        xml.append('<EventPort name="spike" direction="out"/>')
        xml.append('<Constant name="perSecond" dimension="per_time" value="1 per_s"/>')
        for name in SHARED:
            if is_root or self.chance(0.3):
                xml.append(f'<Parameter name="{name}" dimension="none"/>')
                kind.needed.append(name)
            elif self.chance(0.6):
                xml.append(f'<Requirement name="{name}" dimension="none"/>')
                kind.dynamic.append(name)
        kind.static += kind.needed
        for _ in range(self.random.randrange(3) if depth else 0):
            tag = self.random.choice(["Child", "Children", "ComponentReference"])
            kind.slots.append((tag, self.fresh("slot"), self.kind(depth - 1)))
            xml.append(f'<{tag} name="{kind.slots[-1][1]}" type="{kind.slots[-1][2].name}"/>')
        if is_root:
            xml.append('<Children name="groups" type="Group"/><Children name="links" type="Link"/>')
        kind.takes_inputs = not is_root and not kind.slots and self.chance(0.5)
        required, base = list(kind.dynamic), ""
        for _ in range(self.random.randint(1, 3)):
            xml += self.statics(kind)
            if not base or self.chance(0.6):
                # jLEMS fails on a <Dynamics> that has both <Super/> and equations of its own.
                extends = base and self.chance(0.5)
                if not extends:
                    kind.dynamic, kind.states = list(required), []
                xml += [
                    "<Dynamics>",
                    *(["<Super/>"] if extends else self.dynamics(kind)),
                    "</Dynamics>",
                ]
            # jLEMS lets a type inherit none of the following.
            references = (name for tag, name, _ in kind.slots if tag == "ComponentReference")
            children = "".join(f'<ChildInstance component="{name}"/>' for name in references)
            xml.append(f"<Structure>{children}</Structure>" * bool(children))
            xml.append('<Attachments name="inputs" type="Input"/>' * kind.takes_inputs)
            xml.append('<Text name="ion"/>' * (bool(base) and self.chance(0.7)))
            kind.name = self.fresh("T")
            opening = f'<ComponentType name="{kind.name}"{base}>'
            self.lines += [opening, *(f"  {line}" for line in xml if line), "</ComponentType>"]
            xml, base = [], f' extends="{kind.name}"'
        return kind

    def statics(self, kind):
        """Parameters, constants and derived parameters, which may read each other in any order."""
        xml, derived = [], [self.fresh("d") for _ in range(self.random.randrange(3))]
        if self.chance(0.6):
            kind.needed.append(self.fresh("p"))
            kind.static.append(kind.needed[-1])
            xml.append(f'<Parameter name="{kind.needed[-1]}" dimension="none"/>')
        if self.chance(0.6):
            name = self.random.choice([self.fresh("k"), *kind.optional])
            xml.append(f'<Constant name="{name}" dimension="none" value="{self.number()}"/>')
            kind.optional += [name] * (name not in kind.static)
            kind.static += [name] * (name not in kind.static)
        if kind.needed and self.chance(0.3):
            kind.optional.append(kind.needed.pop())
            xml.append(f'<Fixed parameter="{kind.optional[-1]}" value="{self.number()}"/>')
        formulas = []
        for name in derived:
            value = self.bounded(kind.static)
            formulas.append(f'<DerivedParameter name="{name}" dimension="none" value="{value}"/>')
            kind.static.append(name)
        return xml + (formulas[::-1] if self.chance(0.2) else formulas)

    def dynamics(self, kind):
        """States, selections and derived variables. One of them is exposed as "out"."""
        states = [self.fresh("x") for _ in range(self.random.randrange(3))]
        xml = [f'<StateVariable name="{name}" dimension="none"/>' for name in states]
        starts = [name for name in (*states, *states[:1]) if self.chance(0.7)]
        known, assignments = [*kind.static, *(n for n in kind.dynamic if n in SHARED)], []
        for name in starts:
            assignments.append(
                f'<StateAssignment variable="{name}" value="{self.bounded(known)}"/>'
            )
            known.append(name)
        xml += ["<OnStart>", *assignments, "</OnStart>"] if assignments else []
        kind.states += states
        kind.dynamic += states
        xml += self.selections(kind)
        # jLEMS refuses a variable that reads a later one, and conditional ones count as last.
        derived = []
        for is_conditional in sorted(self.chance(0.4) for _ in range(self.random.randint(1, 3))):
            name, names = self.fresh("y"), [*kind.static, *kind.dynamic]
            derived.append(
                self.conditional(name, names) if is_conditional else self.derived(name, names)
            )
            kind.dynamic.append(name)
        xml += [*derived[:-1], derived[-1].replace(" dimension=", ' exposure="out" dimension=', 1)]
        for name in kind.states * 2:
            value = self.bounded([*kind.static, *kind.dynamic])
            xml += [
                f'<TimeDerivative variable="{name}" value="({value}) * perSecond"/>'
            ] * self.chance(0.5)
        if kind.takes_inputs:
            xml.append('<OnCondition test="1 .lt. 0"><EventOut port="spike"/></OnCondition>')
        return xml

    def selections(self, kind):
        xml = []
        for tag, slot, _ in [*kind.slots, *[("Children", "inputs", None)] * kind.takes_inputs]:
            path, reduction = f"{slot}/out", ""
            if tag == "Children":
                path = slot + self.random.choice(["[*]/out", "[*]/out", "[ion='ca']/out"])
                reduction = f' reduce="{self.random.choice(["add", "multiply"])}"'
            kind.dynamic.append(name := self.fresh("s"))
            xml.append(
                f'<DerivedVariable name="{name}" dimension="none" select="{path}"{reduction}/>'
            )
        return xml

    def derived(self, name, names):
        return f'<DerivedVariable name="{name}" dimension="none" value="{self.bounded(names)}"/>'

    def conditional(self, name, names):
        tests = [f'condition="{self.condition(names)}" ' for _ in range(self.random.randint(1, 2))]
        if self.chance(0.8):
            tests.insert(self.random.choice([len(tests), len(tests), 0]), "")
        cases = "".join(f'<Case {test}value="{self.bounded(names)}"/>' for test in tests)
        tag = "ConditionalDerivedVariable"
        return f'<{tag} name="{name}" dimension="none">{cases}</{tag}>'

    def settings(self, kind):
        names = [*kind.needed, *(name for name in kind.optional if self.chance(0.3))]
        return "".join(f' {name}="{self.number()}"' for name in names)

    def instance(self, kind, paths, identity, tag="Component", extra=""):
        """An instance that each of `paths` leads to. Its variables are recorded under them all."""
        names = [*kind.static, *(name for name in kind.dynamic if name not in SHARED)]
        self.paths += (f"{path}{name}" for path in paths for name in names)
        self.hosts += [path.removesuffix("/") for path in paths] * kind.takes_inputs
        settings = self.settings(kind) + self.random.choice([' ion="ca"', ' ion="k"', ""])
        if not kind.slots and tag == "Component" and self.chance(0.3):
            self.lines.append(f'<Component id="{identity}_base" type="{kind.name}"{settings}/>')
            changed = "".join(f' {name}="{self.number()}"' for name in kind.needed[:1])
            settings = f' extends="{identity}_base"{changed}'
        inner = []
        for slot_tag, slot, child in kind.slots:
            for _ in range(self.random.randrange(3) if slot_tag == "Children" else 1):
                name = self.fresh("c")
                step = name if slot_tag == "Children" else slot
                below = [f"{path}{step}/" for path in paths]
                text = self.instance(
                    child, below, name, slot if slot_tag == "Child" else "Component"
                )
                (self.lines if slot_tag == "ComponentReference" else inner).append(text)
                settings += f' {slot}="{name}"' * (slot_tag == "ComponentReference")
        return (
            f'<{tag} id="{identity}" type="{kind.name}"{settings}>{"".join(inner)}{extra}</{tag}>'
        )

    def model(self):
        """The text of a whole LEMS file."""
        root, extra = self.kind(2, is_root=True), ""
        if self.chance(0.5):
            size = self.random.randint(1, 3)
            paths = [f"group[{index}]/" for index in range(size)]
            self.lines.append(self.instance(self.kind(1), paths, "member"))
            extra = f'<Group id="group" size="{size}" member="member"/>'
        for host in (host for host in self.hosts * 2 if self.chance(0.6)):
            extra += f'<Link to="{host}" input="input" place="inputs" weight="{self.number()}"/>'
        self.lines.append(self.instance(root, [""], "root", extra=extra))
        columns = "".join(f'<Column quantity="{path}"/>' for path in self.paths)
        times = 'length="1e-7 s" step="1e-9 s"'
        run = f'<Simulation id="run" {times} target="root">{columns}</Simulation>'
        return "\n".join(['<Lems><Target component="run"/>', HARNESS, *self.lines, run, "</Lems>"])
