"""Judges HTML datasheets: their markup by a parser, and their layout by headless Chromium."""

import json
import os
import re
import subprocess
from html import unescape

from lxml import html

from tests.support import program

PHONE_WIDTH = 360
_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
]
# These are the elements of MathML Core that a sheet may use, with their number of children.
_ARITY = {"mfrac": 2, "msub": 2, "msup": 2, "mroot": 2, "mover": 2, "munder": 2}
_ARITY |= {"msubsup": 3, "munderover": 3, "mn": 0, "mo": 0, "mtext": 0, "mspace": 0}
_ELEMENTS = {*_ARITY, "math", "mi", "mrow", "msqrt", "mstyle", "mtable", "mtr", "mtd", "a"}
# This measures each page in a frame as wide as a phone, since a sheet has no script of its own.
_MEASURE = """
onload = () => document.body.textContent = JSON.stringify(Array.from(frames, view => {
  const page = view.document, all = selector => [...page.querySelectorAll(selector)];
  const overflows = element => element.scrollWidth > element.clientWidth + 1;
  return {
    width: page.documentElement.scrollWidth,
    tooWide: all("p, li, h1, h2, nav ul, figure").filter(overflows).map(e => e.textContent),
    formulas: all("math").length,
    notLaidOut: all("math")
      .filter(e => !(e instanceof view.MathMLElement && e.getBoundingClientRect().width))
      .map(e => e.outerHTML),
    background: view.getComputedStyle(page.body).backgroundColor,
  };
}));
"""


def assert_sound(text):
    """The page needs nothing else, its links lead somewhere, and its MathML is well formed."""
    page = html.fromstring(text)
    assert page.xpath("//script | //link | //img | //iframe | //*[@src]") == []
    assert not re.search(r"@import|url\((?!#)", "".join(page.xpath("//style/text() | //@style")))
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids))
    targets = {*page.xpath("//@href"), *(path[4:-1] for path in page.xpath("//@clip-path"))}
    assert targets - {f"#{name}" for name in ids} == set()
    # The XPath "//math//*" would take minutes on a large page.
    outermost = (e for e in page.iter("math") if next(e.iterancestors("math"), None) is None)
    for element in (each for formula in outermost for each in formula.iter()):
        assert element.tag in _ELEMENTS
        assert len(element) == _ARITY.get(element.tag, len(element)), html.tostring(element)
        assert not re.match(r"\\[A-Za-z]+$|&$", element.text or ""), html.tostring(element)
    return page


def measured(pages, folder, *flags):
    """Open the pages' texts on a phone in Chromium, and return what `_MEASURE` finds for each."""
    frames = ""
    for number, text in enumerate(pages):
        (folder / f"{number}.html").write_text(text, encoding="utf-8")
        frames += f'<iframe src="{number}.html" width="{PHONE_WIDTH}" height="640"></iframe>'
    (folder / "phones.html").write_text(f"<script>{_MEASURE}</script><body>{frames}</body>")
    command = [program("chromium"), *_FLAGS, *flags, f"--user-data-dir={folder / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")
    command += ["--dump-dom", (folder / "phones.html").as_uri()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, check=True)
    return json.loads(unescape(re.search(r"(?s)<body>(.*)</body>", done.stdout)[1]))


def assert_fit_a_phone(pages, folder):
    """`pages` maps names to texts. Only tables and equations may be wider, and they scroll."""
    for name, found in zip(pages, measured(pages.values(), folder), strict=True):
        assert found["width"] <= PHONE_WIDTH, name
        assert (found["tooWide"], found["notLaidOut"]) == ([], []), name
        assert found["formulas"] == pages[name].count("</math>"), name
