"""Checks a mission profile for references to nothing and for cycles of activities."""

import re
from collections.abc import Iterator
from itertools import islice

from mpfoconv.diagnostics import Log, suggestion
from mpfoconv.model import Document, Include
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element
from mpfoconv.system.profile_links import (
    Links,
    deleted_loads,
    describe,
    name_of,
)
from mpfoconv.system.references import Resolver

# Every sequence of actions has a start and an end, which exist without being defined.
_IMPLICIT = re.compile(r"(?:ID[._-])?(?:START|END)(?:[._-]?ID)?")
# Each suggestion compares with every id, so only the first references get one.
_MOST_SUGGESTIONS = 20
_MOST_CYCLES = 20


def check_profile(document: Document, log: Log, root: Element | None = None) -> None:
    """Check the XML around a document's values. `root` is the source's tree, if there is one.

    Only that tree has the lines of the source, so without it the messages have none.
    """
    links = Links(document, root)
    if links.root is None:
        return
    deleted = deleted_loads(document, links.root)
    known = links.ids | set(Resolver(document).values) | set(_other_ids(links))
    doubt = _where_ids_may_hide(document, links.root)
    dangling = (
        reference
        for reference in links.references(links.root)
        if reference.target in deleted
        or not (reference.target in known or _IMPLICIT.fullmatch(reference.target))
    )
    for count, reference in enumerate(dangling):
        line = 0 if root is None else xml.line_of(reference.element)
        subject = f"{describe(reference)} refers to '{reference.target}'"
        if reference.target in deleted:
            remedy = "restore the value, or remove the reference from the frame"
            log.add("dangling-reference", f"{subject}, whose value was deleted", line, remedy)
        elif doubt:
            message = f"{subject}, which is not defined unless {doubt}"
            log.add("dangling-reference", message, line, severity="warning")
        else:
            remedy = suggestion(reference.target, known) if count < _MOST_SUGGESTIONS else ""
            log.add("dangling-reference", f"{subject}, but nothing has that id", line, remedy)
    _check_cycles(links, log, root)


def _check_cycles(links: Links, log: Log, root: Element | None) -> None:
    # Every conversion imports the checks, and few need these classes.
    from mpfoconv.system.profile.activities import cycles, steps_of

    for cycle in islice(cycles(steps_of(links)), _MOST_CYCLES):
        first = cycle[0].element
        line = xml.line_of(first) if first.getroottree().getroot() is root else 0
        names = [step.element.get("Id") or step.action for step in cycle]
        order = ", then ".join(f"'{name}'" for name in (*names, names[0]))
        remedy = "let the first activity have no predecessor"
        log.add("cyclic-definition", f"the activities form a cycle: {order}", line, remedy)


def _other_ids(links: Links) -> Iterator[str]:
    """Yield the ids of requirements, and of anything else that is not the profile's structure."""
    for tree, _ in links.trees:
        for element in tree.iter("{*}*"):
            if not name_of(element).endswith("Ref"):
                yield from filter(None, (element.get("IDENTIFIER"), element.get("Id")))


def _where_ids_may_hide(document: Document, root: Element) -> str:
    """Name a part of the profile that could not be read, if there is one.

    An include that an earlier release stored has its values, but not its ports or phases.
    """
    if next(root.iter("{*}EncryptedData"), None) is not None:
        return "it is in the encrypted section"
    includes = document.all(Include)
    outlined = {include.file for include in includes if include.about.foreign}
    unread = (include.file for include in includes if include.file not in outlined)
    return next((f"it is in '{file}'" for file in unread), "")
