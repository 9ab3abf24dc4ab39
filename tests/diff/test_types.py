import pytest

from tests.diff.comparing import plain, sample, told

LEAKY = "leaky.lems.xml"
EVENT = '<StateAssignment variable="v" value="v_reset"/>\n      </OnCondition>'


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('tau="20ms"', 'tau="2e1 ms"'),
        ("(v_drive - v) / tau", "v_drive / tau - v / tau"),
        ("v .gt. v_threshold", "v_threshold .lt. v"),
        ('<Component id="neuron" type="leaky"', '<leaky id="neuron"'),
        ("Firing threshold", "Threshold"),
        ("<Dynamics>", "<Dynamics><!-- A comment. -->"),
    ],
)
def test_other_words_for_the_same(old, new):
    assert told(sample(LEAKY), sample(LEAKY, old, new)) == []


@pytest.mark.parametrize(
    ("old", "new", "place", "what"),
    [
        ('tau="20ms"', 'tau="21ms"', "neuron", "attribute tau"),
        ('tau="20ms"', 'tau="20mV"', "neuron", "attribute tau"),
        (' tau="20ms"', "", "neuron", "attribute tau"),
        ("(v_drive - v)", "(v_drive + v)", "leaky.v", "rate"),
        ('value="v_reset"', 'value="v_drive"', "leaky.v", "start"),
        ("v .gt. v_threshold", "v .geq. v_threshold", "leaky/OnCondition", "attribute test"),
        (
            EVENT,
            EVENT.replace("v_reset", "0"),
            "leaky/OnCondition/StateAssignment v",
            "attribute value",
        ),
        (EVENT, "</OnCondition>", "leaky/OnCondition/StateAssignment v", "element"),
        ('"tau" dimension="time"', '"tau" dimension="voltage"', "leaky.tau", "dimension"),
        ('power="-3"', 'power="-2"', "ms", "unit's definition"),
        ("</Lems>", '<Component id="second" type="leaky"/></Lems>', "second", "instance"),
        ("</Lems>", '<Dimension name="mass" m="1"/></Lems>', "mass", "dimension"),
    ],
)
def test_an_edit(old, new, place, what):
    assert told(sample(LEAKY), sample(LEAKY, old, new))[0][:2] == (place, what)


@pytest.mark.parametrize("format", ["cellml", "mpfo"])
@pytest.mark.parametrize("units", [None, "si"])
def test_components_hold_all_but_the_event(format, units):
    output = plain(sample(LEAKY), format, units=units)
    reset = "v = v_reset when v > v_threshold"
    assert told(sample(LEAKY), output) == [("neuron.v", "reset", reset, None)]
    assert len(told(sample(LEAKY, "20ms", "21ms"), output)) == 2
