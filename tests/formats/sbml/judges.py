"""libsbml and roadrunner, which judge what mpfoconv writes as SBML, and Myokit's time courses.

A *course* maps each name to its values at a list of times.
"""

import importlib.util
import math
import warnings
from concurrent.futures.process import BrokenProcessPool

from mpfoconv.model.names import identifier
from tests.judges import RefusedError, _helper, myokit_model
from tests.support import missing


def needs(module):
    return importlib.import_module(module) if importlib.util.find_spec(module) else missing(module)


def libsbml_errors(text):
    """The errors, but not the warnings, of libsbml's full validation."""
    libsbml = needs("libsbml")
    document = libsbml.readSBMLFromString(text)
    # These two give only warnings, and take most of the time.
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_MODELING_PRACTICE, False)
    document.checkConsistency()
    found = (document.getError(n) for n in range(document.getNumErrors()))
    return [" ".join(e.getMessage().split()) for e in found if e.isError() or e.isFatal()]


def resaved(text):
    libsbml = needs("libsbml")
    return libsbml.writeSBMLToString(libsbml.readSBMLFromString(text))


def _in_worker(function, *arguments):
    """Call a function in the judges' own process, since roadrunner can crash."""
    if not importlib.util.find_spec("roadrunner"):
        missing("roadrunner")
    try:
        return _helper().submit(function, *arguments).result()
    except BrokenProcessPool:
        _helper.cache_clear()
        raise RefusedError("roadrunner crashed") from None
    except RuntimeError as error:
        raise RefusedError(str(error)[:300]) from None


def _runner(text):
    import roadrunner

    roadrunner.Logger.setLevel(roadrunner.Logger.LOG_FATAL)
    return roadrunner.RoadRunner(text)


def _rates(text):
    runner = _runner(text)
    return {name: float(runner[f"{name}'"]) for name in runner.getRateRuleIds()}


def roadrunner_rates(text):
    """Each state's rate at the start, by its id."""
    return _in_worker(_rates, text)


def _course(text, names, times):
    runner = _runner(text)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-9, 1e-14
    runner.integrator.maximum_num_steps = 200_000
    rows = runner.simulate(times=list(times), selections=list(names))
    return {name: [float(x) for x in rows[:, column]] for column, name in enumerate(names)}


def roadrunner_course(text, names, times):
    """The course of some selections, such as "k" or the concentration "[A]"."""
    return _in_worker(_course, text, names, times)


def myokit_course(cellml, times, most_calls=400_000):
    """The course of every variable of CellML text, by Myokit's equations and SciPy's LSODA."""
    numpy, integrate = needs("numpy"), needs("scipy.integrate")
    try:
        model = myokit_model(cellml)
        values, rates, names = _compiled(model)
    except Exception as error:
        raise RefusedError(f"{type(error).__name__}: {error}"[:300]) from error
    calls = iter(range(most_calls))

    def counted(time, state):
        if next(calls, None) is None:
            raise RefusedError("the solver takes too many steps")
        return rates(time, state)

    states = [numpy.array(model.initial_values(as_floats=True), dtype=float)] * len(times)
    with numpy.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if len(states[0]) and times[-1]:
            size = max([x for x in abs(states[0]) if math.isfinite(x) and x] or [1])
            run = integrate.solve_ivp(
                counted, (0, times[-1]), states[0], "LSODA", times,
                rtol=1e-9, atol=1e-14 * min(size, 1), max_step=times[-1] / 200,
            )  # fmt: skip
            if not run.success:
                raise RefusedError(run.message)
            states = run.y.T
        rows = [values(time, state) for time, state in zip(times, states, strict=True)]
    return {name: [float(row[column]) for row in rows] for column, name in enumerate(names)}


def by_id(course, ids):
    """Give a course the SBML ids of the variables that had to be respelt."""
    spellings = ((name, other) for name in ids for other in (f"{name}_", identifier(name)))
    return {name: course[other] for name, other in spellings if other in course} | course


def _compiled(model):
    """Functions of time and state for all values and for the rates, and the names of the values."""
    import myokit.formats.python
    import numpy

    symbols = {}
    writer = myokit.formats.python.NumPyExpressionWriter()
    writer.set_lhs_function(lambda lhs: symbols.setdefault(lhs, f"v{len(symbols)}"))
    states, variables = list(model.states()), list(model.variables(deep=True))
    lines = [f"{writer.ex(myokit.Name(state))} = state[{n}]" for n, state in enumerate(states)]
    for equations in model.solvable_order().values():
        for lhs, rhs in equations:
            value = "time" if lhs.var() is model.time() else writer.ex(rhs)
            lines.append(f"{writer.ex(lhs)} = float64({value})")
    body = "".join(f"    {line}\n" for line in lines)
    scope = {"numpy": numpy, "float64": numpy.float64, "inf": math.inf, "nan": math.nan}
    results = {"values": map(myokit.Name, variables), "rates": (s.lhs() for s in states)}
    for name, terms in results.items():
        exec(
            f"def {name}(time, state):\n{body}    return [{', '.join(map(writer.ex, terms))}]",
            scope,
        )
    return scope["values"], scope["rates"], [variable.name() for variable in variables]


def departure(expected, found, absolute=0.0, relative=0.0, of_largest=0.0):
    """The first place at which a course leaves the expected one, or None.

    `of_largest` allows that share of each name's largest value.
    """
    for name, wanted in expected.items():
        if name not in found:
            return f"'{name}' is missing"
        slack = absolute + of_largest * max(filter(math.isfinite, map(abs, wanted)), default=0)
        for row, (want, got) in enumerate(zip(wanted, found[name], strict=True)):
            is_same = want == got or (math.isnan(want) and math.isnan(got))
            if not (is_same or abs(want - got) <= slack + relative * abs(want)):
                return f"{name}, row {row}: {got} for {want}"
    return None
