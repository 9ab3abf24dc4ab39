"""Generated models, converted with `--plain` and computed by other people's tools.

`python -m tests.differential.comparison COUNT [SEED]` runs any number of them.
"""

import math
import re
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from hypothesis import HealthCheck, Phase, given, seed, settings

import mpfoconv
from tests.differential.arithmetic import WITHOUT_LEMS_FORM
from tests.differential.generation import models
from tests.differential.markup import cellml
from tests.formats.sbml.judges import libsbml_errors, roadrunner_rates
from tests.judges import RefusedError, libcellml_rates, myokit_rates, stop_helper
from tests.simulators import RunError, jlems_each

_BATCH = 100
# roadrunner computes these by textbook formulas, which overflow or cancel at extreme arguments.
_NAIVE_IN_ROADRUNNER = ("coth", "arcsinh", "arccsch", "arcsech", "arccoth", "arctanh")
# Each way to a CellML file: the formats in turn, the units, and the tools that judge it.
_ROUTES = [
    (("cellml",), None, (myokit_rates,)),
    (("cellml2",), None, (myokit_rates, libcellml_rates)),
    (("cellml2",), "si", (libcellml_rates,)),
    (("cellml",), "si", (myokit_rates,)),
    (("mpfo", "cellml2"), None, (libcellml_rates,)),
    (("yaml", "cellml2"), None, (libcellml_rates,)),
    (("lems", "cellml2"), None, (libcellml_rates,)),
    (("sbml", "cellml2"), None, (libcellml_rates,)),
]


def generated(count, number):
    """That many different models, the same ones for the same `number`."""
    found = {}

    @seed(number)
    @settings(
        max_examples=count * 2,
        phases=[Phase.generate],
        database=None,
        derandomize=False,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(models)
    def collect(model):
        if model.rates:
            found[cellml(model)] = model

    collect()
    # Hypothesis begins with the same example whatever its seed.
    return list(found.values())[-count:]


def _wrong(expected, found, relative):
    return {
        name: (rate, found.get(name))
        for name, rate in expected.items()
        if not math.isclose(rate, found.get(name, math.nan), rel_tol=relative, abs_tol=1e-37)
    }


class Comparison:
    """`faults` are (source text, what went wrong). `counts` says how much was really judged."""

    def __init__(self, batch):
        self.faults, self.counts = [], Counter(models=len(batch))
        self._runs = []
        with tempfile.TemporaryDirectory() as folder:
            for number, model in enumerate(batch):
                text = cellml(model)
                try:
                    self._model(model, text, Path(folder) / f"m{number}")
                except mpfoconv.ConversionError as error:
                    self.faults.append((text, str(error)))
            traces = jlems_each([path for *_, path in self._runs])
            for run, trace in zip(self._runs, traces, strict=True):
                self._judge_trace(*run, trace)

    def _model(self, model, text, stem):
        document = mpfoconv.loads(text)
        able = {tool: _confirmed(tool, model) for tool in (myokit_rates, libcellml_rates)}
        self.counts["rates"] += len(model.rates)
        self.counts["rates that a tool confirms"] += len(able[myokit_rates] | able[libcellml_rates])
        judged = set()
        for formats, units, tools in _ROUTES:
            output, told = document, []
            for name in formats:
                written = mpfoconv.dumps(output, name, plain=True, units=units, diagnostics=told)
                output = mpfoconv.loads(written)
            # Neither tool converts an offset, and CellML 1.0 keeps it.
            keeps_offsets = model.has_offsets and (formats, units) == (("cellml",), None)
            if self._is_told(model, text, told) or keeps_offsets:
                continue
            for tool in filter(able.get, tools):
                self.counts[tool.__name__] += 1
                second = 1 if units or "lems" in formats else model.second
                is_new = (tool, written) not in judged
                judged.add((tool, written))
                verdict = is_new and _verdict(tool, written, able[tool], second)
                misreads_source = any(
                    name not in able[tool] for name in model.rates if "seen_rate" not in name
                )
                if verdict and tool is libcellml_rates and ("lems" in formats or misreads_source):
                    verdict = self._second_opinion(verdict, written, able[myokit_rates], second)
                if verdict:
                    self.faults.append((text, f"{formats}, {units}, {tool.__name__}: {verdict}"))
        for units in (None, "si"):
            path = stem.with_name(f"{stem.name}{units or ''}.lems.xml")
            run = {"simulate": "1 s", "step": "1 s"}
            told = mpfoconv.dump(document, path, plain=True, units=units, **run).diagnostics
            if not self._is_told(model, text, told):
                self._runs.append((model, text, path))
        for name in ("cellml", "cellml2", "mpfo", "lems", "yaml", "sbml"):
            mpfoconv.dumps(document, name, verify=True)
        self._judge_sbml(model, text, document)

    def _judge_sbml(self, model, text, document):
        """libsbml validates the output, and roadrunner computes its rates."""
        told = []
        written = mpfoconv.dumps(document, "sbml", plain=True, diagnostics=told)
        self.faults += [(text, f"sbml: {error}") for error in libsbml_errors(written)]
        if not self._is_told(model, text, told) and model.operators.isdisjoint(
            _NAIVE_IN_ROADRUNNER
        ):
            self.counts["roadrunner"] += 1
            if verdict := _verdict(_sbml_rates, written, model.rates, model.second):
                self.faults.append((text, f"sbml, roadrunner: {verdict}"))

    def _second_opinion(self, verdict, text, expected, second):
        """Myokit judges the same text where libCellML is known to be unreliable.

        Its check of units crashes on some valid powers of ten that LEMS gives. Its code drops the
        brackets of a * (b / c) and of a choice within a choice, so it miscomputes some sources.
        """
        crashed = verdict == "refused: libCellML crashed"
        if not crashed and not (isinstance(verdict, dict) and verdict.keys() <= expected.keys()):
            return verdict
        self.counts["crashes of libCellML" if crashed else "libCellML overruled by Myokit"] += 1
        return _verdict(myokit_rates, text, expected, second) if expected else None

    def _is_told(self, model, text, messages):
        """Whether a message says that a value changes. It has to have its cause in the model."""
        causes = {"inexpressible": model.operators & {*WITHOUT_LEMS_FORM}}
        causes["rounded-step"] = model.operators & {"rem"}
        told = [message for message in messages if message.code in causes]
        self.faults += [(text, f"needless: {m}") for m in told if not causes[m.code]]
        self.counts["conversions with a message"] += bool(told)
        return bool(told)

    def _judge_trace(self, model, text, path, trace):
        self.counts["jlems"] += 1
        if isinstance(trace, RunError):
            self.faults.append((text, f"{path.name}, jLEMS: {trace}"))
            return
        # After one step of one second, each observing state has the value of its rate.
        names = re.findall(r'quantity="(\w+)"/>', path.read_text(encoding="utf-8"))[1:]
        if wrong := _wrong(model.rates, dict(zip(names, trace[1][1:], strict=True)), 1e-6):
            self.faults.append((text, f"{path.name}, jLEMS: {wrong}"))


def _sbml_rates(text):
    return {f"model.{name}": rate for name, rate in roadrunner_rates(text).items()}


def _confirmed(tool, model):
    """The rates that a tool gets right in the source. Only for those does it judge the outputs."""
    wrong = _verdict(tool, cellml(model, easy=True), model.rates, model.second)
    if isinstance(wrong, str):
        return {}
    # Whether libCellML computes a rate before another rate reads it depends on their order.
    unsure = "seen_rate" if tool is libcellml_rates else ()
    return {n: r for n, r in model.rates.items() if n not in wrong and not n.startswith(unsure)}


def _verdict(tool, text, expected, second):
    """What is wrong with the rates that a tool finds, for a time in units of `second`."""
    try:
        rates = tool(text)
    except RefusedError as error:
        return f"refused: {error}"
    found = {name.partition(".")[2]: rate / second for name, rate in rates.items()}
    return _wrong(expected, found, 1e-9)


def _compare(number):
    comparison = Comparison(generated(_BATCH, number))
    # A worker cannot exit while its own child is running.
    stop_helper()
    return comparison.faults, comparison.counts


def main(count, first="0"):
    numbers = range(int(first), int(first) + math.ceil(int(count) / _BATCH))
    total = Counter()
    with ProcessPoolExecutor() as pool:
        for faults, counts in pool.map(_compare, numbers):
            total += counts + Counter(faults=len(faults))
            for text, what in faults:
                print(f"{what}\n{text}\n", flush=True)
    print({"faults": 0} | total)
    return bool(total["faults"])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
