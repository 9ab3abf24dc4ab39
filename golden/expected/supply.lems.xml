<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6" description="Supply and climate loads of a 12 V body controller">
  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
  <Dimension name="resistance" m="1" l="2" t="-3" i="-2"/>
  <Dimension name="temperature" k="1"/>
  <Dimension name="time" t="1"/>
  <Unit symbol="V" dimension="voltage"/>
  <Unit symbol="kohm" dimension="resistance" power="3"/>
  <Unit symbol="K" dimension="temperature"/>
  <Unit symbol="ms" dimension="time" power="-3"/>
  <Unit symbol="h" dimension="time" scale="3600"/>
  <!--mpfoconv:1 {"flattened":{"type":"body_controller","instance":"body_controller_1","spelt":{"V":"V","kohm":"kohm","K":"K","ms":"ms","h":"h"},"scales":["one_V","one_ms"],"open":["t_op"]}}-->
  <!--mpfoconv:1 {"component":"U_B","variables":{"U_B":["V","U_B"],"U_B_min":["V","U_B_min"],"U_B_max":["V","U_B_max"]}}-->
  <!--mpfoconv:1 {"component":"R1","variables":{"R1":["kohm","R1"],"R1_min":["kohm","R1_min"],"R1_max":["kohm","R1_max"]}}-->
  <!--mpfoconv:1 {"component":"T_amb","variables":{"T_amb_lower":["K","T_amb_lower"],"T_amb_upper":["K","T_amb_upper"]}}-->
  <!--mpfoconv:1 {"component":"crank","variables":{"t":["ms","t"],"U_B":["V","crank_U_B"],"U_dip":["V","U_dip"],"t_dip":["ms","t_dip"],"t_rise":["ms","t_rise"],"U":["V","U"]}}-->
  <!--mpfoconv:1 {"component":"climate","variables":{"T":["K","T"],"t_op":["h","t_op"]}}-->
  <ComponentType name="body_controller">
    <Parameter name="U_B" dimension="voltage"/>
    <Parameter name="U_B_min" dimension="voltage"/>
    <Parameter name="U_B_max" dimension="voltage"/>
    <Parameter name="R1" dimension="resistance"/>
    <Parameter name="R1_min" dimension="resistance"/>
    <Parameter name="R1_max" dimension="resistance"/>
    <Parameter name="T_amb_lower" dimension="temperature"/>
    <Parameter name="T_amb_upper" dimension="temperature"/>
    <Parameter name="crank_U_B" dimension="voltage"/>
    <Parameter name="U_dip" dimension="voltage"/>
    <Parameter name="t_dip" dimension="time"/>
    <Parameter name="t_rise" dimension="time"/>
    <Constant name="one_V" dimension="voltage" value="1 V"/>
    <Constant name="one_ms" dimension="time" value="1 ms"/>
    <Constant name="t_op_c" dimension="time" value="480 h"/>
    <Constant name="t_op_c_2" dimension="temperature" value="233.15 K"/>
    <Constant name="t_op_c_3" dimension="temperature" value="273.15 K"/>
    <Constant name="t_op_c_4" dimension="time" value="1600 h"/>
    <Constant name="t_op_c_5" dimension="temperature" value="273.15 K"/>
    <Constant name="t_op_c_6" dimension="temperature" value="313.15 K"/>
    <Constant name="t_op_c_7" dimension="time" value="5200 h"/>
    <Constant name="t_op_c_8" dimension="temperature" value="313.15 K"/>
    <Constant name="t_op_c_9" dimension="temperature" value="358.15 K"/>
    <Constant name="t_op_c_10" dimension="time" value="640 h"/>
    <Constant name="t_op_c_11" dimension="temperature" value="358.15 K"/>
    <Constant name="t_op_c_12" dimension="temperature" value="378.15 K"/>
    <Constant name="t_op_c_13" dimension="time" value="80 h"/>
    <Constant name="t_op_c_14" dimension="temperature" value="378.15 K"/>
    <Constant name="t_op_c_15" dimension="temperature" value="398.15 K"/>
    <Constant name="t_op_c_16" dimension="time" value="0 h"/>
    <Exposure name="U" dimension="voltage"/>
    <Exposure name="t_op" dimension="time"/>
    <Requirement name="T" dimension="temperature"/>
    <Dynamics>
      <ConditionalDerivedVariable name="U" dimension="voltage" exposure="U">
        <Case condition="((t / one_ms) .geq. 0) .and. ((t / one_ms) .lt. (t_dip / one_ms))" value="(U_dip / one_V) * one_V"/>
        <Case condition="((t / one_ms) .geq. (t_dip / one_ms)) .and. ((t / one_ms) .lt. ((t_dip / one_ms) + (t_rise / one_ms)))" value="((U_dip / one_V) + ((((crank_U_B / one_V) - (U_dip / one_V)) * ((t / one_ms) - (t_dip / one_ms))) / (t_rise / one_ms))) * one_V"/>
        <Case condition="1 .gt. 0" value="(crank_U_B / one_V) * one_V"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="t_op" dimension="time" exposure="t_op">
        <Case condition="(T .geq. t_op_c_2) .and. (T .lt. t_op_c_3)" value="t_op_c"/>
        <Case condition="(T .geq. t_op_c_5) .and. (T .lt. t_op_c_6)" value="t_op_c_4"/>
        <Case condition="(T .geq. t_op_c_8) .and. (T .lt. t_op_c_9)" value="t_op_c_7"/>
        <Case condition="(T .geq. t_op_c_11) .and. (T .lt. t_op_c_12)" value="t_op_c_10"/>
        <Case condition="(T .geq. t_op_c_14) .and. (t_op_c_15 .geq. T)" value="t_op_c_13"/>
        <Case condition="1 .gt. 0" value="t_op_c_16"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>
  <Component id="body_controller_1"
      type="body_controller"
      U_B="13.5 V"
      U_B_min="13.2 V"
      U_B_max="14 V"
      R1="4.7 kohm"
      R1_min="4.465 kohm"
      R1_max="4.935 kohm"
      T_amb_lower="233.15 K"
      T_amb_upper="398.15 K"
      crank_U_B="12 V"
      U_dip="4.5 V"
      t_dip="20 ms"
      t_rise="80 ms"/>
  <!--mpfoconv:1 {"add":{"value:U_B":{"Entry":["U_B",{"Quantity":[{"$":["component:U_B/U_B"]}],"meta":{"Meta":[],"description":"Supply voltage with the engine running"},"unit":{"$unit":["component:U_B/U_B","component:U_B/U_B_min","component:U_B/U_B_max"],"was":{"unit":"volt"},"sum":"8a71bb7c"},"tolerance":{"Tolerance":[{"$bound":[[{"$":["component:U_B/U_B_min"]},{"$":["component:U_B/U_B"]},-1]],"relative":false,"was":{"Number":["0.3"]},"sum":"43a6c14b"},{"$bound":[[{"$":["component:U_B/U_B_max"]},{"$":["component:U_B/U_B"]},1]],"relative":false,"was":{"Number":["0.5"]},"sum":"737a6c1c"}]}}]}},"drop":["component:U_B"],"sum":"7a124a98"}-->
  <!--mpfoconv:1 {"add":{"value:R1":{"Entry":["R1",{"Quantity":[{"$":["component:R1/R1"]}],"meta":{"Meta":[],"description":"Pull-up resistor of the wake-up input"},"unit":{"$unit":["component:R1/R1","component:R1/R1_min","component:R1/R1_max"],"was":{"Unit":[[{"Factor":["ohm"],"prefix":"kilo"}]]},"sum":"68dd5b62"},"tolerance":{"Tolerance":[{"$bound":[[{"$":["component:R1/R1_min"]},{"$":["component:R1/R1"]},-1]],"relative":true,"was":{"Number":["0.05"]},"sum":"5f59d73e"},{"$bound":[[{"$":["component:R1/R1_max"]},{"$":["component:R1/R1"]},1]],"relative":true,"was":{"Number":["0.05"]},"sum":"9017e3bd"}],"lower_relative":true,"upper_relative":true}}]}},"drop":["component:R1"],"sum":"19662ffa"}-->
  <!--mpfoconv:1 {"add":{"value:T_amb":{"Entry":["T_amb",{"Interval":[{"Quantity":[{"$":["component:T_amb/T_amb_lower"],"was":["233.15","-40"],"factor":["1","273.15"]}],"unit":{"unit":"celsius"}},{"Quantity":[{"$":["component:T_amb/T_amb_upper"],"was":["398.15","125"],"factor":["1","273.15"]}],"unit":{"unit":"celsius"}}],"meta":{"Meta":[],"description":"Ambient temperature"}}]}},"drop":["component:T_amb"],"sum":"de0b9288"}-->
  <!--mpfoconv:1 {"add":{"value:crank":{"Entry":["crank",{"Function":[{"Template":["U",{"$right":["component:crank/U="],"set":{"0.1.0":{"Apply":["leq"],"arguments":[{"$":["component:crank/U="]},{"Name":["t"]}]},"1.1.0":{"Apply":["leq"],"arguments":[{"Name":["t_dip"]},{"Name":["t"]}]}}}],"unit":{"$unit":["component:crank/U"],"was":{"unit":"volt"},"sum":"8a71bb7c"},"arguments":[{"Slot":["t"],"unit":{"$unit":["component:crank/t"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}}],"parameters":[{"Slot":["U_B"],"unit":{"$unit":["component:crank/U_B"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["U_dip"],"unit":{"$unit":["component:crank/U_dip"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["t_dip"],"unit":{"$unit":["component:crank/t_dip"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}},{"Slot":["t_rise"],"unit":{"$unit":["component:crank/t_rise"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}}]}],"meta":{"Meta":[],"description":"Supply voltage during a cold start"},"values":[{"Binding":["U_B",{"$":["component:crank/U_B"]}]},{"Binding":["U_dip",{"$":["component:crank/U_dip"]}]},{"Binding":["t_dip",{"$":["component:crank/t_dip"]}]},{"Binding":["t_rise",{"$":["component:crank/t_rise"]}]}]}]}},"drop":["component:crank"],"sum":"29054fb6"}-->
  <!--mpfoconv:1 {"add":{"value:climate":{"Entry":["climate",{"Table":["t_op",{"$unit":["component:climate/t_op"],"was":{"unit":"hour"},"sum":"1ec3443d"},{"Array":[[{"$":["component:climate/t_op="]},{"$":["component:climate/t_op=#3"]},{"$":["component:climate/t_op=#6"]},{"$":["component:climate/t_op=#9"]},{"$":["component:climate/t_op=#12"]}]]}],"meta":{"Meta":[],"description":"Operating hours at each ambient temperature"},"arguments":[{"Slot":["T"],"unit":{"unit":"celsius"},"points":{"Array":[[{"Interval":[{"$":["component:climate/t_op=#1"],"was":["233.15","-40"],"factor":["1","273.15"]},{"$":["component:climate/t_op=#2"],"was":["273.15","0"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:climate/t_op=#4"],"was":["273.15","0"],"factor":["1","273.15"]},{"$":["component:climate/t_op=#5"],"was":["313.15","40"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:climate/t_op=#7"],"was":["313.15","40"],"factor":["1","273.15"]},{"$":["component:climate/t_op=#8"],"was":["358.15","85"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:climate/t_op=#10"],"was":["358.15","85"],"factor":["1","273.15"]},{"$":["component:climate/t_op=#11"],"was":["378.15","105"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:climate/t_op=#13"],"was":["378.15","105"],"factor":["1","273.15"]},{"$":["component:climate/t_op=#14"],"was":["398.15","125"],"factor":["1","273.15"]}]}]]}}]}]}},"drop":["component:climate"],"sum":"4afacf67"}-->
  <!--mpfoconv:1 {"set":{"":{"name":"body_controller"}},"sum":"0670c0a1"}-->
  <!--mpfoconv:1 {"omit":["dimension:voltage","dimension:resistance","dimension:temperature","dimension:time","units:V","units:kohm","units:K","units:ms","units:h"],"order":{"":["value:U_B","value:R1","value:T_amb","value:crank","value:climate"]}}-->
</Lems>
