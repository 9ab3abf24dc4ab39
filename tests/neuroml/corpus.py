"""Whether the published LEMS simulations still follow jLEMS after conversion with `--plain`.

`python -m tests.neuroml.corpus` measures that for all of them. A model that needs no reset is run
as CellML 1.0 under Myokit's equations, and any other as CellML 2.0 that is carried on to LEMS.
"""

import re
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import libcellml
from lxml import etree

import mpfoconv
from tests.neuroml.runs import flat_names, jlems_traces, myokit_trace, recorded, straying
from tests.simulators import RunError
from tests.support import reference

# A quantity follows if at most this share of its rows strays.
MOST_STRAYING = 0.01
# jLEMS lets each instance lag a step behind those that it reads, which shifts late spikes. So a
# model that strays is tried again with this many steps for each one.
SHORTER = 4


class Verdict(NamedTuple):
    """`problem` is empty if the model follows, and `how` qualifies that.

    `messages` are those of its conversion.
    """

    kind: str
    problem: str
    messages: list
    how: str = ""


def quantities(path):
    """What a file's simulation plots or writes, or nothing if it has none."""
    root = etree.parse(path).getroot()
    if next(root.iter("{*}Target", "{*}DefaultRun"), None) is None:
        return []
    named = (e.get("quantity") for e in root.iter("*") if not e.xpath("ancestor::*[@name]"))
    return list(dict.fromkeys(filter(None, named)))


def libcellml_problem(text):
    """What libCellML has against a model. Without resets it must find an ODE model."""
    model, validator = libcellml.Parser().parseModel(text), libcellml.Validator()
    validator.validateModel(model)
    if validator.errorCount():
        return validator.error(0).description()
    if "<reset " in text:
        return ""
    analyser = libcellml.Analyser()
    analyser.analyseModel(model)
    kind = libcellml.AnalyserModel.typeAsString(analyser.analyserModel().type())
    return (
        "" if kind == "ode" or "<diff" not in text else f"{kind}: {analyser.error(0).description()}"
    )


def judge(path, paths, expected, folder):
    """Convert a simulation, run the result, and compare `paths` with their `expected` trace."""
    # jLEMS finds these in its own jar.
    examples = [reference("corpus/lems/NeuroML2/examples")]
    document, messages = mpfoconv.load(path, include_dirs=examples), []
    cellml2 = mpfoconv.dumps(document, "cellml2", plain=True, diagnostics=messages)
    messages = [message for message in messages if message.code != "omitted"]
    kind = _kind(cellml2, messages)
    if kind == "random":
        return Verdict(kind, "it draws random numbers", messages)
    refs = recorded(document)
    if unknown := [each for each in paths if each not in refs]:
        return Verdict(kind, f"no variable for {unknown[0]}", messages)
    refs = [refs[each] for each in paths]

    def strays_from(trace, substeps):
        if kind == "continuous":
            cellml = mpfoconv.dumps(document, "cellml", plain=True)
            return straying(trace, _in_myokit(cellml, refs, trace, substeps))
        return straying(trace, _carried_on(cellml2, refs, trace, folder, substeps))

    how = ""
    try:
        strays = strays_from(expected, 1)
        if strays.mean(axis=0).max() > MOST_STRAYING:
            (finer,) = jlems_traces([(path, paths)], folder, SHORTER)
            strays, how = strays_from(finer, SHORTER), "at a shorter step"
            if strays.mean(axis=0).max() > MOST_STRAYING:
                strays &= straying(expected, finer).cumsum(axis=0) == 0
                how = "for as long as jLEMS follows itself at a shorter step"
    except Exception as error:
        return Verdict(kind, f"{type(error).__name__}: {error}"[:200], messages)
    share, worst = max(zip(strays.mean(axis=0), paths, strict=True))
    problem = f"{worst} strays in {share:.1%} of its rows" if share > MOST_STRAYING else ""
    return Verdict(kind, problem or libcellml_problem(cellml2), messages, how)


def _kind(cellml2, messages):
    """A model has "spikes" if a reset changes a variable that belongs to another component."""
    if any("random" in message.message for message in messages):
        return "random"
    for reset in etree.fromstring(cellml2.encode()).iter("{*}reset"):
        variable = reset.getparent().find(f"{{*}}variable[@name='{reset.get('variable')}']")
        if variable.get("initial_value") is None:
            return "spikes"
    return "resets" if "<reset " in cellml2 else "continuous"


def _in_myokit(cellml, refs, expected, substeps):
    """jLEMS solves a kinetic scheme exactly, where Euler's method may need shorter steps."""
    substeps *= 20 if re.search(r'<variable name="flow"', cellml) else 1
    return myokit_trace(cellml, refs, expected, substeps)


def _carried_on(cellml2, refs, expected, folder, substeps):
    run = {"simulate": f"{expected.step * expected.steps:.9g} s", "step": f"{expected.step:.9g} s"}
    lems = mpfoconv.dumps(mpfoconv.loads(cellml2), "lems", **run)
    (folder / "carried.xml").write_text(lems, encoding="utf-8")
    (found,) = jlems_traces([(folder / "carried.xml", flat_names(lems, refs))], folder, substeps)
    if isinstance(found, RunError):
        raise found
    return found


def main():
    files = sorted(reference("corpus/lems").rglob("*.xml"))
    jobs = [(path, paths) for path in files if (paths := quantities(path))]
    run, following = Counter(), Counter()
    with tempfile.TemporaryDirectory() as folder:
        for (path, paths), trace in zip(jobs, jlems_traces(jobs, Path(folder)), strict=True):
            if isinstance(trace, RunError):
                continue
            kind, problem, messages, how = judge(path, paths, trace, Path(folder))
            run[kind] += 1
            following[kind] += not problem
            causes = sorted({message.code for message in messages})
            print(
                path.name, kind, problem or f"follows {how}".strip(), *causes, sep="; ", flush=True
            )
    for kind, count in run.items():
        print(f"{kind}: {following[kind]} of {count} follow")


if __name__ == "__main__":
    main()
