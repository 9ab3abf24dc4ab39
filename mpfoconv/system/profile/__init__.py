"""Describes a mission profile: which load acts on which port in which phase, and what goes with it.

The description is read from the document's frame, which is the XML around its values, and from what
its includes keep of their files. So it is the same whichever format the profile was stored in.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from mpfoconv.model import Document, Entry, Include, Ref
from mpfoconv.model.meta import Meta
from mpfoconv.model.tree import descendants
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.profile.activities import steps_of
from mpfoconv.system.profile.requirements import Requirement, requirements_in
from mpfoconv.system.profile_links import Links, label, name_of, structure, value_labels


@dataclass(frozen=True)
class Part:
    """A part of a profile. `title` is its short description, or else its name or id."""

    id: str
    title: str
    description: str


@dataclass(frozen=True)
class Port(Part):
    """A place where loads act. `parent` is the title of the port that it is nested in, if any."""

    type: str
    parent: str


@dataclass(frozen=True)
class Load(Part):
    """A load. `values` are the names of its entries, and `library` is the file that defines it.

    It is `used` if a phase assigns it, or if one of the profile's own or used values refers to it.
    """

    values: tuple[str, ...]
    library: str = ""
    used: bool = False


@dataclass(frozen=True)
class Group(Part):
    """A set of ports or loads, or a scenario of activities or phases."""

    members: tuple[Part, ...]


@dataclass(frozen=True)
class Assignment:
    """Each of `loads` acts on each of `ports`. Both include the members of the `sets` it names."""

    ports: tuple[Port, ...]
    loads: tuple[Load, ...]
    sets: tuple[Group, ...]


@dataclass(frozen=True)
class Phase(Part):
    assignments: tuple[Assignment, ...]


@dataclass(frozen=True)
class Activity(Part):
    """A step that runs `phase` after the phases in `after`."""

    phase: Phase | None
    after: tuple[Part, ...]


@dataclass(frozen=True)
class Revision(Part):
    """A revision of the profile. `details` are its other attributes and texts, each by its name."""

    details: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Profile:
    ports: tuple[Port, ...]
    loads: tuple[Load, ...]
    sets: tuple[Group, ...]
    phases: tuple[Phase, ...]
    activities: tuple[Activity, ...]
    scenarios: tuple[Group, ...]
    revisions: tuple[Revision, ...]
    requirements: tuple[Requirement, ...]

    @property
    def unused_library_values(self) -> frozenset[str]:
        """The names of the entries that a library offers, but that the component does not bear."""
        unused = (load for load in self.loads if load.library and not load.used)
        return frozenset(name for load in unused for name in load.values)


def profile_of(document: Document) -> Profile | None:
    """Describe a document's mission, or return None if it has no frame."""
    links = Links(document)
    return None if links.root is None else _ProfileReader(document, links, links.root).profile()


def _text(element: Element) -> str:
    return " ".join(" ".join(element.itertext()).split())


def _naming(element: Element) -> tuple[str, str, str]:
    """Return the id, title and description of an element, which the fields of `Part` hold."""

    def given(*names: str) -> str:
        texts = {name_of(child): _text(child) for child in element if name_of(child) in names}
        return next(filter(None, (element.get(name) or texts.get(name) for name in names)), "")

    identity = element.get("Id", "")
    return identity, given("ShortDescription", "Name", "Label") or identity, given("Description")


def _revision(element: Element) -> Revision:
    naming = ("Id", "ShortDescription", "Description")
    details = []
    for part in structure(element):
        prefix = "" if part is element else f"{name_of(part)} "
        details += [(prefix + xml.split(k)[1], v) for k, v in part.items() if k not in naming]
        if (text := " ".join(xml.text_of(part).split())) and name_of(part) not in naming:
            details.append((name_of(part), text))
    return Revision(*_naming(element), tuple(details))


class _ProfileReader:
    """Builds the parts of one profile, each kind after those that it refers to."""

    def __init__(self, document: Document, links: Links, root: Element) -> None:
        self._document = document
        self._links = links
        self._root = root
        self._entries = {label(entry.name): entry for entry in document.all(Entry)}
        # The parts that are built so far, by their ids.
        self._parts: dict[str, Part] = {}

    def profile(self) -> Profile:
        links = self._links
        ports = tuple(map(self._port, links.all("Port")))
        loads = tuple(self._loads())
        self._register((*ports, *loads))
        sets = tuple(self._group(each) for each in links.all() if name_of(each).endswith("Set"))
        self._register(sets)
        phases = tuple(map(self._phase, links.all("Action")))
        self._register(phases)
        activities = tuple(self._activities())
        self._register(activities)
        scenarios = tuple(map(self._scenario, links.all("Scenario")))
        revisions = (_revision(e) for e in structure(self._root) if name_of(e) == "Document")
        requirements = (each for tree, _ in links.trees for each in requirements_in(tree))
        return Profile(
            ports, loads, sets, phases, activities, scenarios, (*revisions,), (*requirements,)
        )

    def _register(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self._parts.setdefault(part.id, part)

    def _port(self, element: Element) -> Port:
        outer = (_naming(each)[1] for each in element.iterancestors() if name_of(each) == "Port")
        kind = next((text for name, text in element.items() if name.endswith("Type")), "")
        return Port(*_naming(element), kind, next(outer, ""))

    def _loads(self) -> list[Load]:
        """Return the profile's own loads, and then those of its libraries."""
        loads = [
            self._load(element, include.file if include else "")
            for tree, include in self._links.trees
            for element in structure(tree)
            if name_of(element) == "Load"
        ]
        placed = {name for load in loads for name in load.values}
        holders = [("", self._document.items)]
        holders += [(include.file, include.items) for include in self._document.all(Include)]
        loads += [
            Load(item.name, item.about.description or item.name, "", (item.name,), file)
            for file, items in holders
            for item in items
            if type(item) is Entry and item.name not in placed
        ]
        used = self._used(loads)
        loads.sort(key=lambda load: bool(load.library))
        return [replace(load, used=load.id in used) for load in loads]

    def _load(self, element: Element, library: str) -> Load:
        """Read a load. The reader has moved its short description to its value, if it has one."""
        entries = [self._entries[name] for name in value_labels(element) if name in self._entries]
        identity, title, description = _naming(element)
        if title == identity and entries:
            title = entries[0].about.description or identity
        return Load(identity, title, description, tuple(e.name for e in entries), library)

    def _used(self, loads: list[Load]) -> set[str]:
        """Return the ids of the loads that are assigned, and of those that their values need."""
        used = {target for action in self._links.all("Action") for target in self._reach(action)}
        if not any(load.library for load in loads):
            return used
        holder_of: dict[str, Load] = {}
        needs: dict[str, list[str]] = defaultdict(list)
        for load in loads:
            for node in descendants(tuple(self._entries[label(name)] for name in load.values)):
                if type(node) is Meta and node.id:
                    holder_of.setdefault(node.id, load)
                elif type(node) is Ref:
                    needs[load.id].append(node.target)
        pending = [load for load in loads if load.id in used or not load.library]
        while pending:
            needed = (holder_of[t] for t in needs.pop(pending.pop().id, ()) if t in holder_of)
            for load in needed:
                used.add(load.id)
                pending.append(load)
        return used

    def _reach(self, scope: Element) -> list[str]:
        """Return the ids that an element holds or refers to, each set followed by its members."""
        found: dict[str, None] = {}

        def visit(element: Element) -> None:
            held = (e.get("Id", "") for e in structure(element) if name_of(e) in ("Port", "Load"))
            for target in (*held, *(each.target for each in self._links.references(element))):
                is_new, found[target] = target not in found, None
                inner = self._links.elements.get(target)
                if is_new and inner is not None and name_of(inner).endswith("Set"):
                    visit(inner)

        visit(scope)
        return list(found)

    def _known(self, ids: Iterable[str]) -> tuple[Part, ...]:
        return tuple(self._parts[target] for target in ids if target in self._parts)

    def _group(self, element: Element) -> Group:
        return Group(*_naming(element), self._known(self._reach(element)))

    def _scenario(self, element: Element) -> Group:
        """Read a scenario, whose steps keep their order and their repeats."""
        targets = (reference.target for reference in self._links.references(element))
        return Group(*_naming(element), self._known(targets))

    def _phase(self, element: Element) -> Phase:
        """Read an action. One without <Assignment> elements counts as a single assignment."""
        scopes = [each for each in structure(element) if name_of(each) == "Assignment"]
        assignments = map(self._assignment, scopes or [element])
        return Phase(*_naming(element), tuple(a for a in assignments if a.ports or a.loads))

    def _assignment(self, element: Element) -> Assignment:
        parts = self._known(self._reach(element))
        return Assignment(
            tuple(part for part in parts if isinstance(part, Port)),
            tuple(part for part in parts if isinstance(part, Load)),
            tuple(part for part in parts if isinstance(part, Group)),
        )

    def _activities(self) -> Iterator[Activity]:
        """Yield the activities. One without a title of its own takes that of its phase."""
        steps = steps_of(self._links)
        actions = {step.element.get("Id", ""): step.action for step in steps}
        for step in steps:
            identity, title, description = _naming(step.element)
            phase = next((p for p in self._known([step.action]) if isinstance(p, Phase)), None)
            after = self._known(actions.get(target, target) for target in step.previous)
            title = phase.title if phase and title == identity else title
            yield Activity(identity, title, description, phase, after)
