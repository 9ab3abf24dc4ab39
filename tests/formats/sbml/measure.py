"""Measures SBML conversions against the test suite, roadrunner, jLEMS and libsbml.

`python -m tests.formats.sbml.measure WHAT [GROUP [EVERY]]` prints each file that is not right, and
then the counts. WHAT is a key of `MEASURES`. A verdict is None for a right result, and otherwise
starts with "told" if a message of the conversion names a loss, or else with "WRONG".
"""

import csv
import math
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

import mpfoconv
from mpfoconv.diagnostics import Log
from mpfoconv.model import ReactionNetwork
from mpfoconv.system.lowering import lower
from mpfoconv.system.network_documents import with_lowered_networks
from tests.formats.sbml import judges
from tests.formats.sbml.judges import by_id, departure, needs
from tests.judges import RefusedError, myokit_rates, outline, stop_helper
from tests.simulators import RunError, jlems_each
from tests.support import REFERENCE, reference

# These messages say that the output behaves differently, or does not run.
TELLING = ("behaviour-left-out", "inexpressible", "not-runnable", "missing-value",
           "approximated-event")  # fmt: skip
# A case that departs at the first number of steps is run again with the second.
EULER_STEPS = (5_000, 200_000)


def indexed(folder, group=None):
    """The first column of a corpus index, for the rows of one group or of all."""
    if not REFERENCE or not (index := REFERENCE / "corpus" / folder / "INDEX.tsv").exists():
        return ["none"]
    with index.open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t"))
    return [next(iter(row.values())) for row in rows if group in (None, "all", row["group"])]


class Case:
    """A case of the suite at its latest level, with its published course."""

    def __init__(self, number):
        folder = reference(f"corpus/sbml-suite/{number}")
        self.path = max(folder.glob("*-sbml-*.xml"))
        text = (folder / f"{number}-settings.txt").read_text(encoding="utf-8")
        settings = {k: v.strip() for k, v in re.findall(r"(?m)^(\w+):(.*)$", text)}
        self.absolute, self.relative = (float(settings[k] or 0) for k in ("absolute", "relative"))
        self._amounts = re.findall(r"\w+", settings.get("amount", ""))
        with (folder / f"{number}-results.csv").open(encoding="utf-8") as stream:
            head, *rows = filter(None, csv.reader(stream))
        self.times, *columns = ([float(row[n]) for row in rows] for n in range(len(head)))
        self.expected = dict(zip(map(str.strip, head[1:]), columns, strict=True))
        self._document = needs("libsbml").readSBMLFromFile(str(self.path))
        self.model = self._document.getModel()

    def names(self):
        """The ids that the published columns are worked out from."""
        places = (s.getCompartment() for s in map(self.model.getSpecies, self.expected) if s)
        return list(dict.fromkeys([*self.expected, *places]))

    def published_form(self, course):
        """Turn what each id means in the mathematics into the amount or concentration asked for."""
        result = dict(course)
        for name in self.expected.keys() & course.keys():
            if species := self.model.getSpecies(name):
                place = self.model.getCompartment(species.getCompartment())
                is_amount = (
                    species.getHasOnlySubstanceUnits() or not place.getSpatialDimensionsAsDouble()
                )
                power = (name in self._amounts) - is_amount
                pairs = zip(course[name], course[place.getId()], strict=True)
                result[name] = [x * size**power if size else math.nan for x, size in pairs]
        return result


def verdict(problem, messages):
    told = [message for message in messages if message.code in TELLING]
    return problem and (f"told: {told[0].message} [{problem}]" if told else f"WRONG: {problem}")


def converted(path, target, **options):
    """The text without annotations, and the messages."""
    document = mpfoconv.load(path)
    messages = list(document.diagnostics)
    return mpfoconv.dumps(document, target, plain=True, diagnostics=messages, **options), messages


def comes_back(path, through=()):
    """Whether every element, attribute, text and comment returns, without a message."""
    document = mpfoconv.load(path)
    messages = list(document.diagnostics)
    for name in through:
        document = mpfoconv.loads(mpfoconv.dumps(document, name))
        messages += document.diagnostics
    text = mpfoconv.dumps(document, "sbml", diagnostics=messages)
    pairs = zip(outline(path), outline(text), strict=False)
    problem = next((f"{a} became {b}" for a, b in pairs if a != b), None) or messages
    return f"WRONG: {problem}" if problem else None


def suite_as_cellml(number):
    case = Case(number)
    text, messages = converted(case.path, "cellml")
    try:
        course = case.published_form(by_id(judges.myokit_course(text, case.times), case.names()))
    except RefusedError as error:
        return verdict(f"refused: {error}", messages)
    return verdict(departure(case.expected, course, case.absolute, case.relative), messages)


def suite_as_flat_sbml(number):
    """Judge the lowering itself, events and all: the case as parameters and rules in roadrunner."""
    case, log = Case(number), Log()
    messages = []
    lowered = with_lowered_networks(mpfoconv.load(case.path), log)
    text = mpfoconv.dumps(lowered, "sbml", plain=True, diagnostics=messages)
    ids = {n: f"{n}_" if f'id="{n}"' not in text else n for n in case.names()}
    try:
        found = judges.roadrunner_course(text, list(ids.values()), case.times)
    except RefusedError as error:
        return verdict(f"refused: {error}", [*log.diagnostics, *messages])
    course = case.published_form({name: found[flat] for name, flat in ids.items()})
    problem = departure(case.expected, course, case.absolute, case.relative)
    return verdict(problem, [*log.diagnostics, *messages])


def biomodel_as_cellml(name, length=10):
    """Compare each species, compartment and parameter with roadrunner's run of the source."""
    path = reference(f"corpus/biomodels/{name}")
    document = needs("libsbml").readSBMLFromFile(str(path))
    model, times = document.getModel(), [length * n / 20 for n in range(21)]
    ids = {
        s.getId() if s.getHasOnlySubstanceUnits() else f"[{s.getId()}]": s.getId()
        for s in model.getListOfSpecies()
    } | {p.getId(): p.getId() for p in model.getListOfParameters() if not p.getConstant()}
    text, messages = converted(path, "cellml")
    try:
        source = judges.roadrunner_course(path.read_text(encoding="utf-8"), list(ids), times)
    except RefusedError as error:
        return f"unjudged: roadrunner refuses the source: {str(error).splitlines()[0]}"
    try:
        course = by_id(judges.myokit_course(text, times), ids.values())
    except RefusedError as error:
        return verdict(f"refused: {error}", messages)
    expected = {ids[selection]: values for selection, values in source.items()}
    return verdict(departure(expected, course, 1e-12, of_largest=1e-4), messages)


def _write_lems_run(case, path, steps):
    """Write a simulation that records the case's ids. Return the messages and the SI factors."""
    document = mpfoconv.load(case.path)
    system = lower(document, Log())
    scales = {ref[1]: float(system.declared_unit(ref).scale.value) for ref, _ in system.variables()}
    length = (case.times[-1] or 1) * scales[document.all(ReactionNetwork)[0].time]
    run = {"simulate": f"{length:.12g} s", "step": f"{length / steps:.12g} s"}
    messages = mpfoconv.dump(document, path, plain=True, **run).diagnostics
    text = path.read_text(encoding="utf-8")
    model = text.partition("<ComponentType")[2].partition("</ComponentType>")[0]
    dimensions = dict(re.findall(r'name="(\w+)"[^>]* dimension="(\w+)"', model))
    factors, exposures, probes, columns = {}, "", "", ""
    for name in case.names():
        flat = next(filter(dimensions.get, (name, f"{name}_", name.strip("_"))), None)
        if flat is None:
            continue
        factors[name], probe = scales.get(name, 1), f"probe{len(factors)}"
        is_exposed = f'exposure="{flat}"' in model
        quantity = flat if is_exposed else probe
        columns += f'<Component id="{probe}" type="OutputColumn" quantity="{quantity}"/>'
        if not is_exposed:
            declared = f'name="{probe}" dimension="{dimensions[flat]}"'
            exposures += f"<Exposure {declared}/>"
            probes += f'<DerivedVariable {declared} exposure="{probe}" value="{flat}"/>'
    text = text.replace("<Dynamics>", f"{exposures}<Dynamics>", 1)
    text = text.replace("</Dynamics>", f"{probes}</Dynamics>", 1)
    path.write_text(re.sub(r'(?:<Component id="column_[^>]*>\s*)+', columns, text), "utf-8")
    return messages, factors


def _euler_departure(case, rows, factors, count):
    """Allow 2% of each column's size, and a few steps either way for the moment of an event."""
    courses = []
    for shift in (0, 1, -4, 4):
        steps = [round(t / (case.times[-1] or 1) * count) + shift for t in case.times]
        chosen = [rows[min(max(step, 0), len(rows) - 1)] for step in steps]
        columns = enumerate(factors.items(), 1)
        course = {name: [row[n] / factor for row in chosen] for n, (name, factor) in columns}
        courses.append(case.published_form(course))

    def nearest(want, *values):
        return min(values, key=lambda x: abs(x - want) if math.isfinite(x - want) else math.inf)

    best = {
        name: list(map(nearest, wanted, *(course[name] for course in courses)))
        for name, wanted in case.expected.items()
        if name in factors
    }
    return departure(case.expected, best, case.absolute, of_largest=0.02)


def suite_as_lems(numbers):
    """The verdict on each case."""
    verdicts = dict(zip(numbers, _lems_verdicts(numbers, EULER_STEPS[0]), strict=True))
    if again := [number for number, found in verdicts.items() if ", row " in (found or "")]:
        verdicts |= zip(again, _lems_verdicts(again, EULER_STEPS[1]), strict=True)
    return list(verdicts.values())


def _lems_verdicts(numbers, steps):
    """Yield the verdict on each case, from one run of Java."""
    with tempfile.TemporaryDirectory() as folder:
        cases = {Path(folder) / f"c{number}.lems.xml": Case(number) for number in numbers}
        runs = [_write_lems_run(case, path, steps) for path, case in cases.items()]
        traces = jlems_each(list(cases))
        for case, (messages, factors), rows in zip(cases.values(), runs, traces, strict=True):
            stopped = isinstance(rows, RunError) and f"stopped: {rows}"
            yield verdict(stopped or _euler_departure(case, rows, factors, steps), messages)


def cellml_as_sbml(name):
    """Valid SBML with Myokit's rates, which returns whole, and with its meaning once re-saved."""
    path = reference(name)
    document = mpfoconv.load(path)
    text, messages = converted(path, "sbml")
    annotated = mpfoconv.dumps(document, "sbml")
    if errors := judges.libsbml_errors(text) or judges.libsbml_errors(annotated):
        return f"WRONG: invalid: {errors[0][-300:]}"
    if (back := mpfoconv.loads(annotated)) != document or back.diagnostics:
        return f"WRONG: not whole: {back.diagnostics}"
    back = mpfoconv.loads(judges.resaved(annotated))
    if differences := mpfoconv.diff(document, back):
        return f"WRONG: re-saved: {differences[0]}"
    try:
        rates = judges.roadrunner_rates(text)
    except RefusedError as error:
        return verdict(f"refused: {error}", messages)
    for state, rate in myokit_rates(path).items():
        component, variable = state.split(".")
        ids = (f"{component}_{variable}", variable, f"{variable}_", f"{component}_{variable}_2")
        found = [rates[each] for each in ids if each in rates]
        if not any(_is_same_rate(rate, each) for each in found):
            return verdict(f"the rate of {state} is {found} for {rate}", messages)
    return None


def _is_same_rate(a, b):
    both_undefined = not math.isfinite(a) and not math.isfinite(b)
    return both_undefined or math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-12)


def sbml_files(group=None):
    suite = (reference(f"corpus/sbml-suite/{number}") for number in indexed("sbml-suite", group))
    files = [path for folder in suite for path in sorted(folder.glob("*-sbml-*.xml"))]
    return files + [reference(f"corpus/biomodels/{name}") for name in indexed("biomodels", group)]


def _each(judge):
    return lambda names: map(judge, names)


def _in_batches(names):
    for start in range(0, len(names), 50):
        yield from suite_as_lems(names[start : start + 50])


# Each measure has what lists its inputs in a group, and what gives their verdicts.
MEASURES = {
    "whole": (sbml_files, _each(lambda p: comes_back(p) or comes_back(p, ["yaml"]))),
    "cellml": (lambda group: indexed("sbml-suite", group), _each(suite_as_cellml)),
    "biomodels": (lambda group: indexed("biomodels", group), _each(biomodel_as_cellml)),
    "lems": (lambda group: indexed("sbml-suite", group), _in_batches),
    "lowering": (lambda group: indexed("sbml-suite", group), _each(suite_as_flat_sbml)),
    "from-cellml": (lambda group: _evaluated_cellml(), _each(cellml_as_sbml)),
}


def _evaluated_cellml():
    with reference("corpus/cellml/INDEX.tsv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t"))
    return [f"corpus/cellml/{row['file']}" for row in rows if row["myokit_evaluates"] == "1"]


def main(what, group="all", every="1"):
    inputs, judge = MEASURES[what]
    names, counts = inputs(group)[:: int(every)], Counter()
    for name, found in zip(names, judge(names), strict=True):
        counts[found.partition(":")[0] if found else "right"] += 1
        if found:
            print(f"{name}: {found}", flush=True)
    stop_helper()
    print(f"{what}, {group}: {dict(counts)} of {len(names)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
