<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
  <Dimension name="time" t="1"/>
  <Unit symbol="V" dimension="voltage"/>
  <Unit symbol="ms" dimension="time" power="-3"/>
  <!--mpfoconv:1 {"flattened":{"type":"door_module","instance":"door_module_1","spelt":{"V":"V","ms":"ms"}}}-->
  <!--mpfoconv:1 {"component":"supply","variables":{"U_B":["V","U_B"],"U_B_min":["V","U_B_min"],"U_B_max":["V","U_B_max"]}}-->
  <!--mpfoconv:1 {"component":"ripple","variables":{"t":["ms","t"],"Upeak":["V","Upeak"],"T":["ms","T"],"u":["V","u"]}}-->
  <ComponentType name="door_module">
    <Parameter name="U_B" dimension="voltage"/>
    <Parameter name="U_B_min" dimension="voltage"/>
    <Parameter name="U_B_max" dimension="voltage"/>
    <Parameter name="Upeak" dimension="voltage"/>
    <Parameter name="T" dimension="time"/>
    <Exposure name="u" dimension="voltage"/>
    <Dynamics>
      <DerivedVariable name="u" dimension="voltage" value="Upeak * sin(((2 * 3.141592653589793) * t) / T)" exposure="u"/>
    </Dynamics>
  </ComponentType>
  <Component id="door_module_1"
      type="door_module"
      U_B="13.50 V"
      U_B_min="12.825 V"
      U_B_max="14.175 V"
      Upeak="0.75 V"
      T="1.25 ms"/>
  <!--mpfoconv:1 {"add":{"value:supply":{"Entry":["supply",{"Quantity":[{"$":["component:supply/U_B"]}],"unit":{"$unit":["component:supply/U_B","component:supply/U_B_min","component:supply/U_B_max","component:ripple/Upeak","component:ripple/u"],"was":{"Unit":[[{"Factor":["volt"]}]],"meta":{"Meta":[],"id":"volt"}},"sum":"8a71bb7c"},"tolerance":{"Tolerance":[{"$bound":[[{"$":["component:supply/U_B_min"]},{"$":["component:supply/U_B"]},-1]],"relative":true,"was":{"Number":["0.05"]},"sum":"5f5cd4f6"},{"$bound":[[{"$":["component:supply/U_B_max"]},{"$":["component:supply/U_B"]},1]],"relative":true,"was":{"Number":["0.05"]},"sum":"0642738f"}],"lower_relative":true,"upper_relative":true}}],"meta":{"Meta":[],"description":"Supply voltage"},"symbol":"U_B"},"value:ripple":{"Entry":["ripple",{"Function":[{"Template":["u",{"$right":["component:ripple/u="],"set":{"1.0.0.1":{"Apply":["pi"]}}}],"unit":{"Ref":["Unit","volt"]},"arguments":[{"Slot":["t"],"unit":{"$unit":["component:ripple/t","component:ripple/T"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]],"meta":{"Meta":[],"id":"millisecond"}},"sum":"690a197a"}}],"parameters":[{"Slot":["Upeak"],"meta":{"Meta":[],"tex":"\\hat{U}"},"unit":{"Ref":["Unit","volt"]}},{"Slot":["T"],"unit":{"Ref":["Unit","millisecond"]}}]}],"values":[{"Binding":["Upeak",{"$":["component:ripple/Upeak"]}]},{"Binding":["T",{"$":["component:ripple/T"]}]}]}],"meta":{"Meta":[],"description":"Ripple on the supply"},"symbol":"u"}},"drop":["component:supply","component:ripple"],"sum":"4a28ce7c"}-->
  <!--mpfoconv:1 {"set":{"":{"name":"door_module"}},"sum":"0670c0a1"}-->
  <!--mpfoconv:1 {"set":{"":{"frame":"<MPFo xmlns=\"http://www.mpfo.org/mpfo-0.7\" xmlns:mml=\"http://www.w3.org/1998/Math/MathML\" MPFoVersion=\"0.7\">
  <Description>Loads on the window motor driver of a door module</Description>
  <LoadDefinition>
    <Loads>
      <Load Id=\"supply\">
        <LoadQuantity>
          <?mpfoconv supply?>
        </LoadQuantity>
      </Load>
      <!-\u002d The ripple comes from the alternator. -\u002d>
      <Load Id=\"ripple\">
        <LoadQuantity>
          <?mpfoconv ripple?>
        </LoadQuantity>
      </Load>
    </Loads>
  </LoadDefinition>
</MPFo>"}},"omit":["dimension:voltage","dimension:time","units:V","units:ms"],"order":{"":["value:supply","value:ripple"]}}-->
</Lems>
