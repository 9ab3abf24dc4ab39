"""Tells a profile's mission: which load acts on which port in which phase.

Parts go by their titles, and by their ids only where they have none. Revisions and requirements
follow the loads, as appendices.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import PurePath

from mpfoconv.formats.datasheet.notation import Notation
from mpfoconv.formats.datasheet.notes import as_sentences
from mpfoconv.formats.datasheet.view import (
    Column,
    Phrase,
    Section,
    Table,
    counted,
    joined,
    listed,
    phrase,
    tables,
    text_tables,
)
from mpfoconv.system.profile import Load, Part, Phase, Profile


def mission_sections(
    profile: Profile, summaries: Mapping[str, Phrase], notation: Notation
) -> list[Section]:
    """The section on the mission, if there is one. `summaries` say each entry's value in brief."""
    story = " ".join(_story(profile))
    section = Section("mission", "Mission", [story] if story else [])
    for phase in profile.phases:
        section.tables += _phase_tables(phase, summaries)
    ports = [[port.title, port.type, port.parent, port.description] for port in profile.ports]
    section.tables += text_tables(("Port", "Type", "Part of", "Description"), ports, "Ports")
    sets = [[each.title, _titles(each.members), each.description] for each in profile.sets]
    section.tables += text_tables(("Set", "Members", "Description"), sets, "Sets")
    if not (section.tables or section.description):
        return []
    section.anchor = notation.anchor("mission")
    return [section]


def _titles(parts: Iterable[Part]) -> str:
    return listed([part.title for part in parts])


def _story(profile: Profile) -> Iterator[str]:
    """Yield sentences on the phases, their order, the scenarios and the loads outside them."""
    if profile.phases:
        count = counted(len(profile.phases), "phase")
        yield as_sentences(f"The mission has {count}: {_titles(profile.phases)}")
    for activity in profile.activities:
        phase = activity.phase
        runs = f" (the phase {phase.title})" if phase and phase.title != activity.title else ""
        follows = f" follows {_titles(activity.after)}" if activity.after else ""
        if runs or follows or activity.description:
            yield as_sentences(activity.title + runs + follows, activity.description)
    for scenario in profile.scenarios:
        members = f" has {_titles(scenario.members)}" if scenario.members else ""
        yield as_sentences(f"The scenario “{scenario.title}”{members}", scenario.description)
    if profile.phases and (idle := [x for x in profile.loads if not x.library and not x.used]):
        yield as_sentences(f"These loads belong to no phase: {_titles(idle)}")


def _phase_tables(phase: Phase, summaries: Mapping[str, Phrase]) -> list[Table]:
    """A row for each load of each assignment."""
    rows: list[list[Phrase]] = []
    for assignment in phase.assignments:
        ports = _titles(assignment.ports) or "no port"
        rows += [
            [ports, load.title, _values(load, summaries), PurePath(load.library).name]
            for load in assignment.loads
        ] or [[ports, "no load", "", ""]]
    columns = [Column(heading) for heading in ("Port", "Load", "Value", "From")]
    rows = rows or [["no port", "no load", "", ""]]
    return tables(f"Phase: {phase.title}", columns, rows, phase.description)


def _values(load: Load, summaries: Mapping[str, Phrase]) -> Phrase:
    shown = joined([summaries[name] for name in load.values if name in summaries], "; ")
    return shown or phrase("not shown here", f" ({load.description})" * bool(load.description))


def library_notes(profile: Profile) -> list[str]:
    """Say how many loads of each library are left out, since the component does not bear them."""
    unused = Counter(PurePath(x.library).name for x in profile.loads if x.library and not x.used)
    return [
        f"The library '{file}' has {counted(count, 'load')} that no phase uses, not shown here."
        for file, count in unused.items()
    ]


def told_ids(profile: Profile) -> set[str]:
    """The ids of the parts that the mission, the loads and the appendices describe."""
    groups = (profile.ports, profile.sets, profile.phases, profile.activities, profile.scenarios)
    loads = (load for load in profile.loads if load.values or load.used)
    return {part.id for parts in (*groups, loads, profile.revisions) for part in parts}


def appendix_sections(profile: Profile, others: list[Table], notation: Notation) -> list[Section]:
    """The revisions and the requirements. `others` lists what else the profile describes."""
    details = list(dict.fromkeys(name for each in profile.revisions for name, _ in each.details))
    revisions = [
        [
            # An id alone says nothing that the details do not say better.
            each.title if each.title != each.id or not each.details else "",
            *("; ".join(text for key, text in each.details if key == name) for name in details),
            each.description,
        ]
        for each in profile.revisions
    ]
    requirements = [list(requirement) for requirement in profile.requirements]
    found = {
        "Revisions": text_tables(("Document", *details, "Description"), revisions),
        "Requirements": text_tables(("Id", "Title", "Requirement"), requirements),
        "Other parts of the profile": others,
    }
    return [
        Section("appendix", title, tables=shown, anchor=notation.anchor(title.lower()))
        for title, shown in found.items()
        if shown
    ]
