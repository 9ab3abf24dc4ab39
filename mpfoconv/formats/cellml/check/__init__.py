"""Validates CellML: first the specification's rules on the XML, then the physics of the model.

A breach is a violation of a numbered rule, and the element that commits it is faulty. The physical
checks are those that all formats share, such as the balance of units.
"""

from contextlib import suppress
from dataclasses import replace

from mpfoconv.checks import check_document, read_strictly
from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError, Diagnostic, Log
from mpfoconv.diagnostics.rules import ABOUT_OUTPUT, BREACHES
from mpfoconv.formats.cellml.check.files_v2 import FileChecker, parse_root
from mpfoconv.formats.cellml.check.findings import Findings
from mpfoconv.formats.cellml.check.grammar import check_grammar
from mpfoconv.formats.cellml.check.groups import check_groups
from mpfoconv.formats.cellml.check.maths import MathChecker
from mpfoconv.formats.cellml.check.network import ConnectionChecker, Variables, check_variables
from mpfoconv.formats.cellml.check.reactions import ReactionChecker
from mpfoconv.formats.cellml.check.rules import COMPONENT_UNIQUE
from mpfoconv.formats.cellml.check.units import STANDARD, check_units
from mpfoconv.formats.cellml.elements import ElementReader
from mpfoconv.formats.cellml.namespaces import V1_0, V1_1, V2_0
from mpfoconv.formats.cellml.reader import read
from mpfoconv.formats.cellml.reader_v2 import Version2Reader
from mpfoconv.model import Document
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.syntax.mathml import MATH


def check(source: Source, context: Context) -> None:
    """Log every problem of a file.

    A root that is not <model> is left to the reader to refuse. If an error stops the reader, the
    physical checks still run on the elements that are not faulty, and the error is raised only if
    no rule has reported it.
    """
    root = parse_root(source)
    namespace, local = xml.split(root.tag)
    if namespace == V2_0:
        _check_version_2(root, source, context)
        return
    if local != "model":
        check_document(read_strictly(read, source, context), context.log)
        return
    findings = Findings(root, namespace, context.log)
    if namespace not in (V1_0, V1_1):
        _check_namespace(findings)
    _check_rules(findings)
    try:
        document = read_strictly(read, source, context, covered={"dropped", *BREACHES})
    except ConversionError as error:
        if not _is_reported(error.diagnostic, findings):
            with suppress(ConversionError):
                _check_without_faults(findings, context.log)
            raise
        _check_without_faults(findings, context.log)
    else:
        check_document(document, context.log)


def _check_version_2(root: xml.Element, source: Source, context: Context) -> None:
    """Check the rules of 2.0 in a file and its imports, and then its physics.

    Of the reader's messages, only those that add to the rules are kept. A loss counts as a warning,
    since nothing is being converted.
    """
    models = FileChecker(context)
    findings = models.check(root, source).findings
    # The reader opens the imported files again, which must not count towards the limit twice.
    reading = replace(context, log=Log(context.log.file), dependencies=[])
    try:
        if models.has_errors:
            with suppress(ConversionError):
                _check_without_faults(findings, reading.log)
        else:
            check_document(read(source, reading), reading.log)
    finally:
        context.log.extend(
            replace(found, severity="warning") if found.severity == "loss" else found
            for found in reading.log.diagnostics
            if _is_beyond_rules_v2(found)
        )


def _is_beyond_rules_v2(found: Diagnostic) -> bool:
    """Whether a message of the reader or the physical checks adds to those of 2.0's rules."""
    if found.code == "dropped":
        # Two starts for one variable are a fault of the model. Other losses concern conversion.
        return "another initial value" in found.message
    return found.code not in {"inconvertible-connection", *BREACHES, *ABOUT_OUTPUT}


def _is_reported(cause: Diagnostic, findings: Findings) -> bool:
    """Whether the error that stopped the reader has already been reported as a breach of a rule.

    The rules cover every such error, except for limits and faults in imported files.
    """
    imports = findings.children(findings.root, "import") if findings.has_imports else []
    lines = {xml.line_of(node) for element in imports for node in element.iter()}
    is_elsewhere = bool(cause.file) or cause.line in lines
    return bool(findings.faulty) and cause.code != "limit" and not is_elsewhere


def _check_namespace(findings: Findings) -> None:
    """Report a model outside CellML's namespaces, and give up if it has no CellML elements."""
    root, namespace = findings.root, findings.namespace
    message = f"<model> is in the namespace '{namespace}', which is not CellML's"
    if not findings.children(root, "component") and not findings.children(root, "units"):
        raise ConversionError("unknown-format", message, xml.line_of(root), f"put it in {V1_0}")
    findings.error("garbled-namespace", root, "2.2.2", message, f"put it in {V1_0}")


def _check_rules(findings: Findings) -> None:
    """Check the numbered rules of CellML 1.0 and 1.1."""
    root = findings.root
    check_grammar(findings)
    shared = check_units(root, STANDARD, findings)
    declared = findings.by_name(findings.declared(root, "component"), COMPONENT_UNIQUE, "component")
    parents = check_groups(declared, findings)
    encapsulating = set(parents.values())
    components: dict[str, Variables | None] = dict.fromkeys(declared)
    for component in findings.children(root, "component"):
        name = component.get("name", "")
        units = check_units(component, shared, findings)
        variables = check_variables(component, units, findings)
        MathChecker(component, variables, units, findings).check()
        ReactionChecker(component, variables, findings, encapsulates=name in encapsulating).check()
        if declared.get(name) is component:
            components[name] = variables
    ConnectionChecker(components, parents, findings).check()


def _check_without_faults(findings: Findings, log: Log) -> None:
    """Run the physical checks on what is not faulty, so that one error does not hide the rest.

    Undefined variables are not reported, since a faulty element may be what defines them.
    """
    physics_log = Log(log.file)
    try:
        check_document(_read_without_faults(findings), physics_log)
    finally:
        log.extend(each for each in physics_log.diagnostics if each.code != "never-defined")


def _read_without_faults(findings: Findings) -> Document:
    """Read the model after removing each unit, variable, equation or the like that has a fault.

    What goes is the child of the model, a component or a `math` that holds the fault. These three
    containers stay even if they are faulty, except for a component without a name.
    """
    containers = (MATH, findings.tag("model"), findings.tag("component"))
    for element in findings.faulty:
        if element.tag in containers and (element.tag == MATH or element.get("name") is not None):
            continue
        parent = element.getparent()
        while parent is not None and parent.tag not in containers:
            element, parent = parent, parent.getparent()
        if parent is not None:
            parent.remove(element)
    reader = Version2Reader if findings.is_version_2 else ElementReader
    return reader(findings.namespace, Log()).model(findings.root)
