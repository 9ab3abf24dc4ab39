"""What the tests of LEMS and NeuroML models share."""

import pytest

import mpfoconv
from mpfoconv.formats.lems.library import installed_core
from tests.support import missing

UNITS = """<Dimension name="time" t="1"/><Dimension name="per_time" t="-1"/>
<Unit symbol="s" dimension="time"/><Unit symbol="per_s" dimension="per_time"/>"""


@pytest.fixture
def core_types():
    return installed_core() or missing("NeuroML's core types, from `pip install pyneuroml`")


def converted(document, target, **options):
    """The text of a conversion, and its messages other than those that `--plain` always gives."""
    messages = list(document.diagnostics)
    text = mpfoconv.dumps(document, target, diagnostics=messages, **options)
    return text, [message for message in messages if message.code != "omitted"]


def lems(body):
    return mpfoconv.loads(f"<Lems>{UNITS}{body}</Lems>")


def neuroml(body):
    namespace = "http://www.neuroml.org/schema/neuroml2"
    return f'<neuroml xmlns="{namespace}" id="test">\n{body}\n</neuroml>'
