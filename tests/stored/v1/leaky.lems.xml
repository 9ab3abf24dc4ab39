<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6" description="A leaky integrate-and-fire neuron">
  <Dimension name="time" t="1"/>
  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
  <Unit symbol="ms" dimension="time" power="-3"/>
  <Unit symbol="mV" dimension="voltage" power="-3"/>
  <ComponentType name="leaky" description="Relaxes towards its drive, and resets at the threshold">
    <Parameter name="tau" dimension="time" description="Membrane time constant"/>
    <Parameter name="v_drive" dimension="voltage" description="Potential that the input drives towards"/>
    <Parameter name="v_reset" dimension="voltage" description="Potential after a spike"/>
    <Parameter name="v_threshold" dimension="voltage" description="Firing threshold"/>
    <Exposure name="v" dimension="voltage"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <TimeDerivative variable="v" value="(v_drive - v) / tau"/>
      <OnStart>
        <StateAssignment variable="v" value="v_reset"/>
      </OnStart>
      <OnCondition test="v .gt. v_threshold">
        <StateAssignment variable="v" value="v_reset"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
  <Component id="neuron" type="leaky" tau="20ms" v_drive="-45mV" v_reset="-70mV" v_threshold="-50mV"/>
</Lems>
