"""Builds from any document the view that the LaTeX and Markdown templates print.

An entry is a named value of the document. Single values share one table, while each function, array
and component gets a section. A loss is a diagnostic about something that is left out.
"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from mpfoconv.context import Context
from mpfoconv.diagnostics import Log
from mpfoconv.formats.datasheet.arrays import array_tables
from mpfoconv.formats.datasheet.components import ComponentSections
from mpfoconv.formats.datasheet.functions import FunctionSection, entry_symbol, metas_of
from mpfoconv.formats.datasheet.metadata import Metadata
from mpfoconv.formats.datasheet.notation import Notation, description_of, symbol_cell
from mpfoconv.formats.datasheet.plots import NoPlot, plot_of
from mpfoconv.formats.datasheet.units import dimension_tables
from mpfoconv.formats.datasheet.values import Row, parameter_tables, value_cells
from mpfoconv.formats.datasheet.view import Math, Plot, Section, Sheet, UnitText, phrase
from mpfoconv.model import Document, Entry, Include
from mpfoconv.system.arrays import shape_of
from mpfoconv.system.instances import has_types
from mpfoconv.system.references import without_references
from mpfoconv.system.scope import Scope
from mpfoconv.system.values import FUNCTIONS, symbol_of
from mpfoconv.transforms.fitting import fit_to_target
from mpfoconv.transforms.target import Starts, Target

# What a datasheet can show. `fit_to_target` rewrites the rest, or logs it as a loss.
_TARGET = Target("a datasheet", holds_values=True, starts=Starts.EXPRESSIONS)


def build_sheet(
    document: Document,
    context: Context,
    width: float,
    unit_math: Callable[[UnitText], str],
    *,
    plots: bool,
) -> Sheet:
    """Build the view of a document.

    `width` is the line's width in points, and `unit_math` typesets a unit inside an equation. An
    include that has no checksum was not found, and gets a note.
    """
    notation = Notation(Scope.of(document), context.log, width, unit_math)
    metadata = Metadata(document)
    rows, sections = [], []
    for entry in without_references(document).all(Entry):
        if isinstance(entry.value, FUNCTIONS) or shape_of(entry.value):
            section = _section(entry, notation)
            section.plot = _plot(entry, notation, context) if plots else None
            sections.append(section)
        else:
            rows.append(_row(entry, notation))
    notes = [
        f"The included file '{PurePath(include.file).name}' was not found."
        for include in document.all(Include)
        if not include.checksum
    ]
    # This log ignores no code, so that the datasheet notes its losses even under --ignore.
    log = Log(context.log.file)
    system = fit_to_target(document, _TARGET, log).system
    in_si = has_types(document)
    context.log.extend(log.diagnostics)
    sections += ComponentSections(system, notation, metadata.describe, in_si=in_si)
    if in_si and any(section.equations for section in sections):
        notes.append("The equations take each quantity in its coherent SI unit.")
    left_out = (d.message for d in log.diagnostics if d.severity == "loss")
    notes += [f"Incomplete: {message}." for message in dict.fromkeys(left_out)]
    return Sheet(
        title=context.options.title
        or metadata.title
        or document.name
        or _default_title(document.source),
        description=metadata.description,
        authors=metadata.authors,
        citations=metadata.citations,
        notes=notes,
        parameters=parameter_tables("", rows),
        sections=sections,
        structure=metadata.structure(),
        units=notation.units.unit_tables(document, notation.scope),
        dimensions=dimension_tables(document, notation.scope),
        fragment=context.options.fragment,
    )


def _default_title(source: str) -> str:
    """The file's name without suffixes, or "Datasheet" for a source such as "<stdin>"."""
    name = PurePath(source).stem.removesuffix(".lems").removesuffix(".cellml")
    return "Datasheet" if not name or source.startswith("<") else name


def _row(entry: Entry, notation: Notation) -> Row:
    # The name serves as a description if the entry has none and is shown by another symbol.
    name = entry.name if symbol_of(entry) != entry.name else ""
    text = description_of(*metas_of(entry)) or name
    symbol = symbol_cell(symbol_of(entry), entry_symbol(entry, notation))
    return Row(symbol, text, value_cells(entry.value, notation))


def _section(entry: Entry, notation: Notation) -> Section:
    """Build the section for an entry that holds a function or an array."""
    if isinstance(entry.value, FUNCTIONS):
        section = FunctionSection(entry, notation).section
    else:
        section = Section("array", entry.name, tables=array_tables(entry.value, notation))
        if entry.symbol or any(meta and meta.tex for meta in metas_of(entry)):
            section.remarks.append(phrase("Symbol: ", Math(entry_symbol(entry, notation)), "."))
    text = description_of(*metas_of(entry))
    return replace(section, description=[text] if text else [])


def _plot(entry: Entry, notation: Notation, context: Context) -> Plot | None:
    """Plot an entry if possible. A failure is reported only if --plots asked for plots."""
    try:
        return plot_of(entry, notation)
    except NoPlot as reason:
        if context.options.plots:
            context.log.add("no-plot", f"'{entry.name}' has no plot: {reason}", entry.line)
        return None
