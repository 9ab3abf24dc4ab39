"""Builds from any document the view that the templates print.

An entry is a named value of the document. A loss is a diagnostic about something that is left out.
"""

from dataclasses import replace
from pathlib import PurePath

from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.datasheet import mission
from mpfoconv.formats.datasheet.components import ComponentSections
from mpfoconv.formats.datasheet.entries import Entries
from mpfoconv.formats.datasheet.metadata import Metadata
from mpfoconv.formats.datasheet.networks import NetworkSections
from mpfoconv.formats.datasheet.notation import Medium, Notation
from mpfoconv.formats.datasheet.overview import overview_of
from mpfoconv.formats.datasheet.unit_tables import dimension_tables, unit_tables
from mpfoconv.formats.datasheet.values import parameter_tables
from mpfoconv.formats.datasheet.variables import ModelVariables
from mpfoconv.formats.datasheet.view import Sheet
from mpfoconv.model import Document, Entry, Include
from mpfoconv.model.reactions import ReactionNetwork
from mpfoconv.system.inheritance import Types
from mpfoconv.system.instances import has_types
from mpfoconv.system.profile import profile_of
from mpfoconv.system.references import without_references
from mpfoconv.system.scope import Scope
from mpfoconv.transforms.fitting import fit_to_target
from mpfoconv.transforms.target import Events, Starts, Target

# What a datasheet can show. `fit_to_target` rewrites the rest, or logs it as a loss.
_TARGET = Target(
    "a datasheet", holds_values=True, starts=Starts.EXPRESSIONS, events=Events.TRIGGERS
)


def build_sheet(document: Document, context: Context, medium: Medium) -> Sheet:
    """Build the view of a document. An include without a checksum was not found."""
    notation = Notation(Scope.of(document), context.log, medium)
    metadata = Metadata(document)
    title = context.options.title or metadata.title or document.name
    sheet = Sheet(
        title=title or _default_title(document.source),
        description=metadata.description,
        authors=metadata.authors,
        citations=metadata.citations,
        notes=[
            f"The included file '{PurePath(include.file).name}' was not found."
            for include in document.all(Include)
            if not include.checksum
        ],
        structure=metadata.structure(),
        fragment=context.options.fragment,
    )
    if context.options.title and metadata.title and document.frame:
        sheet.description.insert(0, metadata.title)
    _add_values(sheet, document, metadata, notation, context)
    _add_model(sheet, document, metadata, notation)
    for network in document.all(ReactionNetwork):
        _add_network(sheet, network, notation)
    # These come last, since they list the units that the rest has used.
    sheet.units = unit_tables(notation.units, document, notation.scope)
    sheet.dimensions = dimension_tables(document, notation.scope)
    return sheet


def _add_values(
    sheet: Sheet, document: Document, metadata: Metadata, notation: Notation, context: Context
) -> None:
    """Add the entries, and the mission that they serve if the document is a profile."""
    profile = profile_of(document)
    loads = {name: load for load in profile.loads for name in load.values} if profile else {}
    unused = profile.unused_library_values if profile else frozenset()
    entries = Entries(loads, notation, context)
    for entry in without_references(document).all(Entry):
        if entry.name not in unused:
            entries.add(entry)
    sheet.parameters = parameter_tables("", entries.rows)
    sheet.sections += entries.sections
    if profile:
        sheet.notes += mission.library_notes(profile)
        sheet.mission = mission.mission_sections(profile, entries.summaries, notation)
        others = metadata.structure(told=mission.told_ids(profile))
        sheet.appendices = mission.appendix_sections(profile, others, notation)


def _add_model(sheet: Sheet, document: Document, metadata: Metadata, notation: Notation) -> None:
    """Add the overview and the components, with a note for whatever they leave out."""
    # This log ignores no code, so that the datasheet notes its losses even under --ignore.
    log = Log(notation.log.file)
    others = tuple([item for item in document.items if type(item) is not ReactionNetwork])
    without_networks = replace(document, items=others) if others != document.items else document
    system = fit_to_target(without_networks, _TARGET, log).system
    notation.log.extend(log.diagnostics)
    types = Types(document) if has_types(document) else None
    model = ModelVariables(system, notation, metadata.describe, types)
    components = ComponentSections(model)
    sheet.overview = overview_of(model, components.anchors)
    sheet.sections += components.sections
    if model.in_si and any(section.equations for section in sheet.sections):
        sheet.notes.append("The equations take each quantity in its coherent SI unit.")
    left_out = (d.message for d in log.diagnostics if d.severity == "loss")
    sheet.notes += [f"Incomplete: {message}." for message in dict.fromkeys(left_out)]


def _add_network(sheet: Sheet, network: ReactionNetwork, notation: Notation) -> None:
    sections = NetworkSections(network, notation)
    sheet.overview = sheet.overview or sections.overview()
    sheet.sections += sections.sections()
    for package in network.packages:
        message = f"the datasheet leaves out what the package '{package}' adds to the model"
        notation.log.add("behaviour-left-out", message, network.line, "convert to SBML to keep it")
        sheet.notes.append(f"Incomplete: {message}.")


def _default_title(source: str) -> str:
    """The file's name without suffixes, or "Datasheet" for a source such as "<stdin>"."""
    name = PurePath(source).stem.removesuffix(".lems").removesuffix(".cellml")
    return "Datasheet" if not name or source.startswith("<") else name
