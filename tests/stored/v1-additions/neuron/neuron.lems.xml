<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <Dimension name="time" t="1"/>
  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
  <Dimension name="voltage_per_time" m="1" l="2" t="-4" i="-1"/>
  <Unit symbol="ms" dimension="time" power="-3"/>
  <Unit symbol="mV" dimension="voltage" power="-3"/>
  <Unit symbol="mV_per_ms" dimension="voltage_per_time"/>
  <!--mpfoconv:1 {"flattened":{"type":"neuron","instance":"neuron_1","events":["4cd9d6c1","rest_test_c","rest_due_new_c","event_test_c","drive_new_c","event_test_2_c","v_new_c"],"spelt":{"ms":"ms","mV":"mV"}}}-->
  <!--mpfoconv:1 {"component":"cell","variables":{"t":["ms","t"],"v":["mV","v"],"drive":["mV","drive"],"tau":["ms","tau"],"spikes":["","spikes"],"rest_due":["ms","rest_due"],"rest_pending":["","rest_pending"],"rest_armed":["","rest_armed"]}}-->
  <ComponentType name="neuron">
    <Parameter name="v_init" dimension="voltage"/>
    <Parameter name="drive_init" dimension="voltage"/>
    <Parameter name="tau" dimension="time"/>
    <Parameter name="spikes_init" dimension="none"/>
    <Parameter name="rest_due_init" dimension="time"/>
    <Parameter name="rest_pending_init" dimension="none"/>
    <Parameter name="rest_armed_init" dimension="none"/>
    <Constant name="rest_test_c" dimension="time" value="80 ms"/>
    <Constant name="rest_due_new_c" dimension="time" value="2 ms"/>
    <Constant name="event_test_c" dimension="time" value="80 ms"/>
    <Constant name="drive_new_c" dimension="voltage" value="-70 mV"/>
    <Constant name="event_test_2_c" dimension="voltage" value="-50 mV"/>
    <Constant name="v_new_c" dimension="voltage" value="-70 mV"/>
    <Exposure name="v" dimension="voltage"/>
    <Exposure name="drive" dimension="voltage"/>
    <Exposure name="spikes" dimension="none"/>
    <Exposure name="rest_due" dimension="time"/>
    <Exposure name="rest_pending" dimension="none"/>
    <Exposure name="rest_armed" dimension="none"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="drive" dimension="voltage" exposure="drive"/>
      <StateVariable name="spikes" dimension="none" exposure="spikes"/>
      <StateVariable name="rest_due" dimension="time" exposure="rest_due"/>
      <StateVariable name="rest_pending" dimension="none" exposure="rest_pending"/>
      <StateVariable name="rest_armed" dimension="none" exposure="rest_armed"/>
      <TimeDerivative variable="v" value="(drive - v) / tau"/>
      <OnStart>
        <StateAssignment variable="v" value="v_init"/>
        <StateAssignment variable="drive" value="drive_init"/>
        <StateAssignment variable="spikes" value="spikes_init"/>
        <StateAssignment variable="rest_due" value="rest_due_init"/>
        <StateAssignment variable="rest_pending" value="rest_pending_init"/>
        <StateAssignment variable="rest_armed" value="rest_armed_init"/>
      </OnStart>
      <OnCondition test="(t .gt. rest_test_c) .and. (rest_armed .gt. 0.5)">
        <StateAssignment variable="rest_due" value="t + rest_due_new_c"/>
        <StateAssignment variable="rest_pending" value="1"/>
        <StateAssignment variable="rest_armed" value="0"/>
      </OnCondition>
      <OnCondition test="(event_test_c .geq. t) .and. (rest_armed .lt. 0.5)">
        <StateAssignment variable="rest_armed" value="1"/>
      </OnCondition>
      <OnCondition test="(rest_pending .gt. 0.5) .and. (t .geq. rest_due)">
        <StateAssignment variable="drive" value="drive_new_c"/>
        <StateAssignment variable="rest_pending" value="0"/>
      </OnCondition>
      <OnCondition test="v .gt. event_test_2_c">
        <StateAssignment variable="v" value="v_new_c"/>
        <StateAssignment variable="spikes" value="spikes + 1"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
  <Component id="neuron_1"
      type="neuron"
      v_init="-65 mV"
      drive_init="-45 mV"
      tau="20 ms"
      spikes_init="0"
      rest_due_init="0 ms"
      rest_pending_init="0"
      rest_armed_init="1"/>
  <!--mpfoconv:1 {"drop":["component:cell/rest_due"],"sum":"4b6bf58f"}-->
  <!--mpfoconv:1 {"drop":["component:cell/rest_pending"],"sum":"09170b7c"}-->
  <!--mpfoconv:1 {"drop":["component:cell/rest_armed"],"sum":"c91df3ad"}-->
  <!--mpfoconv:1 {"add":{"component:cell/event:d6598bd8":{"Event":[{"Apply":["gt"],"arguments":[{"Name":["v"]},{"Number":["-50"],"unit":{"Unit":[[{"Factor":["volt"],"prefix":"milli"}]]}}]},[{"Assignment":["v",{"Number":["-70"],"unit":{"Unit":[[{"Factor":["volt"],"prefix":"milli"}]]}}]},{"Assignment":["spikes",{"Apply":["plus"],"arguments":[{"Name":["spikes"]},{"Number":["1"]}]}]}]]},"component:cell/event:rest":{"Event":[{"Apply":["gt"],"arguments":[{"Name":["t"]},{"Number":["80"],"unit":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]}}]},[{"Assignment":["drive",{"Number":["-70"],"unit":{"Unit":[[{"Factor":["volt"],"prefix":"milli"}]]}}]}]],"name":"rest","delay":{"Number":["2"],"unit":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]}},"priority":{"Number":["1"]}}},"order":{"component:cell":["t","v","drive","tau","spikes","v'","event:d6598bd8","event:rest"]}}-->
  <!--mpfoconv:1 {"set":{"":{"name":"neuron"}},"sum":"0670c0a1"}-->
  <!--mpfoconv:1 {"omit":["dimension:time","dimension:voltage","dimension:voltage_per_time","units:ms","units:mV","units:mV_per_ms"]}-->
</Lems>
