"""Other people's programs as the judges of a datasheet: pdflatex, cmark-gfm, KaTeX and pandoc."""

import json
import re
import subprocess
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

import cmarkgfm
from lxml import html

import mpfoconv
from tests.support import missing, program

_KATEX = """
const katex = require("katex");
const failures = [];
for (const [tex, displayMode] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  try { katex.renderToString(tex, {displayMode, strict: "ignore"}); }
  catch (error) { failures.push(error.message); }
}
process.stdout.write(JSON.stringify(failures));
"""
_FORMULA = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)


def document_of(source):
    """A document, from itself, from XML, or from a YAML document's text after its version."""
    if not isinstance(source, str):
        return source
    return mpfoconv.loads(source if source.startswith("<") else "mpfoconv: 1\n" + source)


def datasheet(source, format="markdown", **options):
    return mpfoconv.dumps(document_of(source), format, **options)


def pdf_of(source):
    program("pdflatex")
    with TemporaryDirectory() as folder:
        mpfoconv.dump(document_of(source), Path(folder, "sheet.pdf"))
        return Path(folder, "sheet.pdf").read_bytes()


def compiled(tex, folder, pdf=False):
    """Run pdflatex, and return by how many points the widest line is too wide."""
    (folder / "sheet.tex").write_text(tex, encoding="utf-8")
    command = [program("pdflatex"), "-interaction=batchmode", "-halt-on-error", "-no-shell-escape"]
    command += ["sheet.tex"] if pdf else ["-draftmode", "sheet.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=600, check=False)
    log = (folder / "sheet.log").read_text(encoding="latin-1")
    assert done.returncode == 0, log[log.find("\n!") :][:1000]
    assert "Missing character" not in log
    return max(map(float, re.findall(r"Overfull \\hbox \(([\d.]+)pt", log)), default=0)


def printed(tex, folder):
    """The text of the compiled pages, without white space."""
    assert compiled(tex, folder, pdf=True) <= 10
    command = [program("pdftotext"), "-raw", "-enc", "UTF-8", "sheet.pdf", "-"]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=True)
    return "".join(done.stdout.split())


def page(markdown):
    return html.fragment_fromstring(cmarkgfm.github_flavored_markdown_to_html(markdown), "div")


def rows(markdown):
    """The cells of every table's rows, as GitHub reads them."""
    return [
        [cell.text_content().replace("\u00a0", " ") for cell in row]
        for row in page(markdown).iter("tr")
    ]


def formulas(markdown):
    """The TeX of each displayed equation."""
    return [block.strip() for block in markdown.split("$$")[1::2]]


def katex_failures(pairs):
    """KaTeX's messages for (TeX, whether it is a display). Node finds it through NODE_PATH."""
    command = [program("node"), "-e", _KATEX]
    done = subprocess.run(
        command, input=json.dumps(pairs), capture_output=True, encoding="utf-8", check=False
    )
    if "Cannot find module" in done.stderr:
        missing("the npm package katex, in a folder named by NODE_PATH")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def assert_survives_github(markdown):
    """Each table keeps its columns, and each formula arrives as written and passes KaTeX."""
    # An escaped dollar sign delimits nothing, but would look like one that does after parsing.
    markdown = re.sub(r"\\[\\$]", lambda match: match[0].replace("\\$", "S"), markdown)
    parsed = page(markdown)
    lines = [line for line in markdown.splitlines() if line.startswith("|")]
    written = [
        len(re.findall(r"(?<!\\)\|", line)) - 1
        for line in lines
        if "| :-- |" not in line and "| --: |" not in line
    ]
    assert [len(row) for row in parsed.iter("tr")] == written
    arrived = [match for text in parsed.itertext() for match in _FORMULA.findall(text)]
    assert arrived == _FORMULA.findall(markdown)
    if arrived:
        assert katex_failures([(block or line, bool(block)) for block, line in set(arrived)]) == []


def pandoc(markdown, *options):
    """Run pandoc on Markdown, and return its output and the formulas that it left as TeX."""
    command = [program("pandoc"), "--from=markdown", "--wrap=none", *options]
    done = subprocess.run(
        command, input=markdown, capture_output=True, encoding="utf-8", check=True
    )
    return done.stdout, re.findall(r"Could not convert TeX math (.*)", done.stderr)


def assert_survives_pandoc(markdown, folder):
    """Each formula becomes MathML in HTML, and an equation in Word."""
    count = len(_FORMULA.findall(re.sub(r"\\[\\$]", "", markdown)))
    converted, failures = pandoc(markdown, "--mathml")
    assert (failures, converted.count("<math ")) == ([], count)
    _, failures = pandoc(markdown, "--output", str(folder / "sheet.docx"))
    with zipfile.ZipFile(folder / "sheet.docx") as archive:
        assert (failures, archive.read("word/document.xml").count(b"<m:oMath>")) == ([], count)
    return count
