"""Samples of the published models, under the judges of `measure`."""

import pytest

from tests.formats.sbml import measure
from tests.formats.sbml.measure import indexed
from tests.support import EVERY_FILE, cellml_models, corpus, reference


def sample(names, every):
    return names if EVERY_FILE else names[::every]


def is_not_silently_wrong(verdict):
    return verdict is None or not verdict.startswith("WRONG")


@pytest.mark.parametrize("name", corpus("sbml-suite/*/*.xml", 20) + corpus("biomodels/*.xml", 15))
def test_a_file_returns_whole(name):
    assert measure.comes_back(reference(name)) is None
    assert measure.comes_back(reference(name), ["yaml"]) is None


def test_the_core_cases_give_the_published_course_as_cellml():
    verdicts = [measure.suite_as_cellml(case) for case in sample(indexed("sbml-suite", "core"), 12)]
    assert all(map(is_not_silently_wrong, verdicts))
    assert verdicts.count(None) >= 0.97 * len(verdicts)


@pytest.mark.parametrize("case", sample(indexed("sbml-suite"), 25))
def test_no_case_is_silently_wrong_as_cellml_or_when_lowered(case):
    assert is_not_silently_wrong(measure.suite_as_cellml(case))
    assert is_not_silently_wrong(measure.suite_as_flat_sbml(case))


@pytest.mark.parametrize(
    ("group", "every", "share"), [("core", 50, 0.9), ("event_plain", 12, 0.85)]
)
def test_the_cases_give_the_published_course_in_jlems(group, every, share):
    verdicts = measure.suite_as_lems(sample(indexed("sbml-suite", group), every))
    assert all(map(is_not_silently_wrong, verdicts))
    assert verdicts.count(None) >= share * len(verdicts)


@pytest.mark.parametrize("name", sample(indexed("biomodels", "core"), 24))
def test_a_biomodel_follows_roadrunner_as_cellml(name):
    verdict = measure.biomodel_as_cellml(name)
    assert verdict is None or verdict.startswith("unjudged")


@pytest.mark.parametrize("name", cellml_models(every=45, myokit_evaluates="1"))
def test_a_cellml_model_runs_in_roadrunner_and_comes_back(name):
    assert measure.cellml_as_sbml(name) is None
