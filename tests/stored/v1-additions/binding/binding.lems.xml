<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <Dimension name="m6_per_s_per_mol2" l="6" t="-1" n="-2"/>
  <Dimension name="per_time" t="-1"/>
  <Dimension name="concentration" l="-3" n="1"/>
  <Dimension name="substance" n="1"/>
  <Dimension name="time" t="1"/>
  <Dimension name="volume" l="3"/>
  <Dimension name="substance_per_time" t="-1" n="1"/>
  <Dimension name="concentration_per_time" l="-3" t="-1" n="1"/>
  <!--mpfoconv:1 {"drop":["units:L2_per_mmol2_per_s"],"add":{"units:L2_per_mmol2_per_s":{"UnitDefinition":["L2_per_mmol2_per_s",{"Unit":[[{"Factor":["litre"],"exponent":{"Number":["2"]}},{"Factor":["mole"],"prefix":"milli","exponent":{"Number":["-2"]}},{"Factor":["second"],"exponent":{"Number":["-1"]}}]]}]}},"sum":"0bd75cc3"}-->
  <Unit symbol="L2_per_mmol2_per_s" dimension="m6_per_s_per_mol2"/>
  <!--mpfoconv:1 {"drop":["units:per_s"],"add":{"units:per_s":{"UnitDefinition":["per_s",{"Unit":[[{"Factor":["second"],"exponent":{"Number":["-1"]}}]]}]}},"sum":"10ac6a19"}-->
  <Unit symbol="per_s" dimension="per_time"/>
  <!--mpfoconv:1 {"drop":["units:mmol_per_L"],"add":{"units:mmol_per_L":{"UnitDefinition":["mmol_per_L",{"Unit":[[{"Factor":["mole"],"prefix":"milli"},{"Factor":["litre"],"exponent":{"Number":["-1"]}}]]}]}},"sum":"c061daaa"}-->
  <Unit symbol="mmol_per_L" dimension="concentration"/>
  <!--mpfoconv:1 {"drop":["units:mmol"],"add":{"units:mmol":{"UnitDefinition":["mmol",{"Unit":[[{"Factor":["mole"],"prefix":"milli"}]]}]}},"sum":"b9adb743"}-->
  <Unit symbol="mmol" dimension="substance" power="-3"/>
  <Unit symbol="s" dimension="time"/>
  <Unit symbol="L" dimension="volume" power="-3"/>
  <Unit symbol="mmol_per_s" dimension="substance_per_time" power="-3"/>
  <Unit symbol="mmol_per_L_per_s" dimension="concentration_per_time"/>
  <!--mpfoconv:1 {"flattened":{"type":"binding","instance":"binding_1","events":["942d56f6"],"spelt":{"s":"s","L":"L"},"scales":["one_s","one_mmol_per_L"]}}-->
  <!--mpfoconv:1 {"component":"binding","variables":{"time":["s","t"],"cell":["L","cell"],"A":["mmol_per_L","A"],"B":["mmol_per_L","B"],"C":["mmol_per_L","C"],"k_on":["L2_per_mmol2_per_s","k_on"],"k_off":["per_s","k_off"],"K":["mmol_per_L","K"],"occupied":["","occupied"],"association":["mmol_per_s","association"],"loss":["mmol_per_s","loss"],"loss_k":["per_s","loss_k"],"A_armed":["","A_armed"]}}-->
  <ComponentType name="binding">
    <Parameter name="cell" dimension="volume"/>
    <Parameter name="A_init" dimension="concentration"/>
    <Parameter name="B_init" dimension="concentration"/>
    <Parameter name="C_init" dimension="concentration"/>
    <Parameter name="k_on" dimension="m6_per_s_per_mol2"/>
    <Parameter name="k_off" dimension="per_time"/>
    <Parameter name="K" dimension="concentration"/>
    <Parameter name="loss_k" dimension="per_time"/>
    <Parameter name="A_armed_init" dimension="none"/>
    <Constant name="one_s" dimension="time" value="1 s"/>
    <Constant name="one_mmol_per_L" dimension="concentration" value="1 mmol_per_L"/>
    <Exposure name="A" dimension="concentration"/>
    <Exposure name="B" dimension="concentration"/>
    <Exposure name="C" dimension="concentration"/>
    <Exposure name="A_armed" dimension="none"/>
    <Exposure name="occupied" dimension="none"/>
    <Exposure name="association" dimension="substance_per_time"/>
    <Exposure name="loss" dimension="substance_per_time"/>
    <Dynamics>
      <StateVariable name="A" dimension="concentration" exposure="A"/>
      <StateVariable name="B" dimension="concentration" description="Ligand" exposure="B"/>
      <StateVariable name="C" dimension="concentration" exposure="C"/>
      <StateVariable name="A_armed" dimension="none" exposure="A_armed"/>
      <DerivedVariable name="occupied" dimension="none" value="C / (K + C)" exposure="occupied"/>
      <DerivedVariable name="association" dimension="substance_per_time" value="cell * (((k_on * A) * (B ^ 2)) - (k_off * C))" exposure="association"/>
      <DerivedVariable name="loss" dimension="substance_per_time" value="(cell * loss_k) * C" exposure="loss"/>
      <TimeDerivative variable="A" value="(-association) / cell"/>
      <TimeDerivative variable="B" value="(-(2 * association)) / cell"/>
      <TimeDerivative variable="C" value="(association - loss) / cell"/>
      <OnStart>
        <StateAssignment variable="A" value="A_init"/>
        <StateAssignment variable="B" value="B_init"/>
        <StateAssignment variable="C" value="C_init"/>
        <StateAssignment variable="A_armed" value="A_armed_init"/>
      </OnStart>
      <OnCondition test="((t / one_s) .geq. 60) .and. (A_armed .gt. 0.5)">
        <StateAssignment variable="A" value="((A / one_mmol_per_L) + 1) * one_mmol_per_L"/>
        <StateAssignment variable="A_armed" value="0"/>
      </OnCondition>
      <OnCondition test="((t / one_s) .lt. 60) .and. (A_armed .lt. 0.5)">
        <StateAssignment variable="A_armed" value="1"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
  <Component id="binding_1"
      type="binding"
      cell="0.5 L"
      A_init="2 mmol_per_L"
      B_init="6 mmol_per_L"
      C_init="0 mmol_per_L"
      k_on="0.1 L2_per_mmol2_per_s"
      k_off="0.02 per_s"
      K="1 mmol_per_L"
      loss_k="0.01 per_s"
      A_armed_init="1"/>
  <!--mpfoconv:1 {"add":{"reactionnetwork:binding":{"ReactionNetwork":["binding"],"items":[{"FunctionDefinition":["saturation",["c","half"],{"Apply":["divide"],"arguments":[{"Name":["c"]},{"Apply":["plus"],"arguments":[{"Name":["half"]},{"Name":["c"]}]}]}]},{"Compartment":["cell"],"size":{"$":["component:binding/cell"]}},{"Species":["A","cell"],"concentration":{"$":["component:binding/A"]}},{"Species":["B","cell"],"meta":{"Meta":[],"description":"Ligand"},"amount":{"Number":["3"]}},{"Species":["C","cell"],"concentration":{"$":["component:binding/C"]}},{"Parameter":["k_on"],"value":{"$":["component:binding/k_on"]},"unit":{"$unit":["component:binding/k_on"],"was":{"unit":"L2_per_mmol2_per_s"},"sum":"1d36899c"}},{"Parameter":["k_off"],"value":{"$":["component:binding/k_off"]},"unit":{"$unit":["component:binding/k_off"],"was":{"unit":"per_s"},"sum":"2f22ee7e"}},{"Parameter":["K"],"value":{"$":["component:binding/K"]},"unit":{"$unit":["component:binding/K"],"was":{"unit":"mmol_per_L"},"sum":"f3f84da7"}},{"Parameter":["occupied"],"unit":{"$unit":["component:binding/occupied"],"was":{"unit":"dimensionless"},"sum":"426e2f7b"},"constant":false},{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["occupied"]},{"Apply":["apply"],"arguments":[{"Name":["saturation"]},{"Name":["C"]},{"Name":["K"]}]}]}]},{"NetworkReaction":["association"],"reactants":[{"SpeciesReference":["A"]},{"SpeciesReference":["B"],"stoichiometry":{"$":["component:binding/B'"]}}],"products":[{"SpeciesReference":["C"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["association"]},{"$right":["component:binding/association="]}]}]},"reversible":true},{"NetworkReaction":["loss"],"reactants":[{"SpeciesReference":["C"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["loss"]},{"$right":["component:binding/loss="],"set":{"1.name":"k"}}]}]},"parameters":[{"Parameter":["k"],"value":{"$":["component:binding/loss_k"]},"unit":{"$unit":["component:binding/loss_k"],"was":{"unit":"per_s"},"sum":"2f22ee7e"}}]},{"Event":[{"Apply":["geq"],"arguments":[{"Name":["time"]},{"Number":["60"]}]},[{"Assignment":["A",{"Apply":["plus"],"arguments":[{"Name":["A"]},{"Number":["1"]}]}]}]]}],"time_unit":{"$unit":["component:binding/time"],"was":{"unit":"second"},"sum":"0d237ca8"},"substance_unit":{"unit":"mmol"},"extent_unit":{"unit":"mmol"},"volume_unit":{"$unit":["component:binding/cell"],"was":{"unit":"litre"},"sum":"b8170994"},"level":"3.1"}},"drop":["component:binding"],"sum":"d4e6a241"}-->
  <!--mpfoconv:1 {"set":{"":{"name":"binding"}},"sum":"0670c0a1"}-->
  <!--mpfoconv:1 {"omit":["dimension:m6_per_s_per_mol2","dimension:per_time","dimension:concentration","dimension:substance","dimension:time","dimension:volume","dimension:substance_per_time","dimension:concentration_per_time","units:s","units:L","units:mmol_per_s","units:mmol_per_L_per_s"],"order":{"":["units:L2_per_mmol2_per_s","units:per_s","units:mmol_per_L","units:mmol","reactionnetwork:binding"]}}-->
</Lems>
