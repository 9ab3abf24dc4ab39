"""Checks a CellML 2.0 file together with the files that it imports."""

import re
from dataclasses import replace
from pathlib import Path

from lxml import etree

from mpfoconv.context import Context
from mpfoconv.diagnostics import ConversionError
from mpfoconv.formats.cellml.check.findings import Findings
from mpfoconv.formats.cellml.check.grammar import check_grammar
from mpfoconv.formats.cellml.check.model_v2 import CheckedModel
from mpfoconv.formats.cellml.check.shapes import HREF
from mpfoconv.formats.cellml.imports import NOT_FOUND_REMEDY, find_import
from mpfoconv.formats.cellml.namespaces import V2_0
from mpfoconv.source import Source
from mpfoconv.syntax import xml
from mpfoconv.syntax.xml import Element

_MODEL = f"{{{V2_0}}}model"


def parse_root(source: Source) -> Element:
    """Parse a file. If it is malformed and mentions 2.0, the error cites 2.0's rule."""
    try:
        return xml.parse(source.data)
    except ConversionError as error:
        if error.diagnostic.code == "malformed-xml" and V2_0.encode() in source.data:
            error.diagnostic = replace(error.diagnostic, rule="CellML 2.0 section 1.2.1.1")
        raise


class FileChecker:
    """Checks each file once, however often it is imported."""

    def __init__(self, context: Context) -> None:
        self.has_errors = False
        self._context = context
        self._checked: dict[Path, CheckedModel | None] = {}

    def check(self, root: Element, source: Source) -> CheckedModel:
        """Check one file, after the files that it imports."""
        if root.tag != _MODEL:
            message = f"the root is <{xml.split(root.tag)[1]}> where it has to be <model>"
            error = ConversionError("unknown-format", message, xml.line_of(root), "rename it")
            error.diagnostic = replace(error.diagnostic, rule="CellML 2.0 section 2.1")
            raise error
        findings = Findings(root, V2_0, self._context.log)
        _check_xml(source, findings)
        check_grammar(findings)
        imports = {
            element: model
            for element in findings.children(root, "import")
            if (model := self._check_import(element, source, findings))
        }
        model = CheckedModel(findings, imports)
        self.has_errors |= bool(findings.faulty)
        return model

    def _check_import(
        self, element: Element, source: Source, findings: Findings
    ) -> CheckedModel | None:
        """Check the file of an import and give its model, or report why it cannot be read.

        A file that is not a 2.0 model is remembered as None. An error in an imported file is logged
        and makes the import faulty, but an exceeded limit stops the whole check.
        """
        context, href, line = self._context, element.get(HREF), xml.line_of(element)
        if href is None:
            return None
        try:
            path = find_import(href.strip(), source, context, line)
            if path is None:
                message = f"the imported file '{href}' was not found"
                findings.error("dangling-reference", element, "2.2.1.1", message, NOT_FOUND_REMEDY)
                return None
            if context.is_open(path, source):
                message = f"'{href}' imports itself, directly or through other files"
                findings.error("cyclic-definition", element, "2.2.3", message)
                return None
            key = path.resolve()
            if key not in self._checked:
                self._checked[key] = None
                with context.including(path, source, line) as imported:
                    if (root := parse_root(imported)).tag == _MODEL:
                        self._checked[key] = self.check(root, imported)
        except ConversionError as error:
            if error.diagnostic.code == "limit":
                raise
            context.log.extend([error.at(file=context.log.file).diagnostic])
            findings.faulty.append(element)
            return None
        if self._checked[key] is None:
            message = f"the imported file '{href}' is not a CellML 2.0 model"
            remedy = "convert it with -t cellml2"
            findings.error("dangling-reference", element, "2.2.1.3", message, remedy)
        return self._checked[key]


def _check_xml(source: Source, findings: Findings) -> None:
    """Report what the XML parser forgives, and the kinds of markup that 2.0 does not allow."""
    root, error = findings.root, findings.error
    if re.match(rb"\s+<\?xml\s", source.data):
        message = "the XML declaration is not at the very start of the file"
        error("malformed-xml", root, "1.2.1.1", message, "remove the space before it")
    if "mml" in root.nsmap and b"xmlns:mml" not in source.data:
        remedy = f'add xmlns:mml="{xml.MATHML}"'
        error("malformed-xml", root, "1.2.1.1", "the prefix 'mml' is not declared", remedy)
    if xml.has_doctype(source.data):
        error("unexpected-content", root, "1.2.2.2", "the file has a DOCTYPE", "remove it")
    around = (*root.itersiblings(etree.PI, preceding=True), *root.itersiblings(etree.PI))
    for node in (*around, *root.iter(etree.PI)):
        message = "the file has a processing instruction"
        error("unexpected-content", node, "1.2.2.2", message, "remove it")
