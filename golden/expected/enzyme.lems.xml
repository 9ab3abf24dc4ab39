<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <Dimension name="time" t="1"/>
  <Dimension name="per_time" t="-1"/>
  <Dimension name="substance" n="1"/>
  <Dimension name="concentration" l="-3" n="1"/>
  <Dimension name="volume" l="3"/>
  <Dimension name="substance_per_time" t="-1" n="1"/>
  <Dimension name="concentration_per_time" l="-3" t="-1" n="1"/>
  <!--mpfoconv:1 {"drop":["units:minute"],"add":{"units:minute":{"UnitDefinition":["minute",{"Unit":[[{"Factor":["second"],"multiplier":{"Number":["60"]}}]]}]}},"sum":"78b0f968"}-->
  <Unit symbol="minute" dimension="time" scale="60"/>
  <!--mpfoconv:1 {"drop":["units:per_minute"],"add":{"units:per_minute":{"UnitDefinition":["per_minute",{"Unit":[[{"Factor":[{"Unit":[[{"Factor":["second"],"multiplier":{"Number":["60"]}}]]}],"exponent":{"Number":["-1"]}}]]}]}},"sum":"9c5d1eaf"}-->
  <Unit symbol="per_minute" dimension="per_time" scale="0.016666666666666666"/>
  <!--mpfoconv:1 {"drop":["units:mmol"],"add":{"units:mmol":{"UnitDefinition":["mmol",{"Unit":[[{"Factor":["mole"],"prefix":"milli"}]]}]}},"sum":"b9adb743"}-->
  <Unit symbol="mmol" dimension="substance" power="-3"/>
  <!--mpfoconv:1 {"drop":["units:mM"],"add":{"units:mM":{"UnitDefinition":["mM",{"Unit":[[{"Factor":["mole"],"prefix":"milli"},{"Factor":["litre"],"exponent":{"Number":["-1"]}}]]}]}},"sum":"c061daaa"}-->
  <Unit symbol="mM" dimension="concentration"/>
  <Unit symbol="L" dimension="volume" power="-3"/>
  <Unit symbol="mmol_per_L" dimension="concentration"/>
  <Unit symbol="mmol_per_minute" dimension="substance_per_time" scale="0.000016666666666666667"/>
  <Unit symbol="mmol_per_L_per_minute" dimension="concentration_per_time" scale="0.016666666666666666"/>
  <!--mpfoconv:1 {"flattened":{"type":"enzyme","instance":"enzyme_1","events":["c8c0348d","feeding_test_c","feed_new_c","event_test_c"],"spelt":{"L":"L"}}}-->
  <!--mpfoconv:1 {"component":"enzyme","variables":{"time":["minute","t"],"flask":["L","flask"],"S":["mmol_per_L","S"],"H":["mmol_per_L","H_"],"E":["mmol_per_L","E"],"k_cat":["per_minute","k_cat"],"K_m":["mM","K_m"],"feed":["mM","feed"],"D":["per_minute","D"],"hydrolysis":["mmol_per_minute","hydrolysis"],"inflow":["mmol_per_minute","inflow"],"uptake":["mmol_per_minute","uptake"],"uptake_k":["per_minute","uptake_k"],"feeding_armed":["","feeding_armed"]}}-->
  <ComponentType name="enzyme">
    <Parameter name="flask" dimension="volume" description="Flask"/>
    <Parameter name="S_init" dimension="concentration"/>
    <Parameter name="H__init" dimension="concentration"/>
    <Parameter name="E" dimension="concentration" description="Invertase"/>
    <Parameter name="k_cat" dimension="per_time" description="Turnover number"/>
    <Parameter name="K_m" dimension="concentration" description="Michaelis constant"/>
    <Parameter name="feed_init" dimension="concentration"/>
    <Parameter name="D" dimension="per_time" description="Dilution rate"/>
    <Parameter name="uptake_k" dimension="per_time"/>
    <Parameter name="feeding_armed_init" dimension="none"/>
    <Constant name="feeding_test_c" dimension="time" value="10 minute"/>
    <Constant name="feed_new_c" dimension="concentration" value="50 mM"/>
    <Constant name="event_test_c" dimension="time" value="10 minute"/>
    <Exposure name="S" dimension="concentration"/>
    <Exposure name="H_" dimension="concentration"/>
    <Exposure name="feed" dimension="concentration"/>
    <Exposure name="feeding_armed" dimension="none"/>
    <Exposure name="hydrolysis" dimension="substance_per_time"/>
    <Exposure name="inflow" dimension="substance_per_time"/>
    <Exposure name="uptake" dimension="substance_per_time"/>
    <Dynamics>
      <StateVariable name="S" dimension="concentration" description="Sucrose" exposure="S"/>
      <StateVariable name="H_" dimension="concentration" description="Hexose" exposure="H_"/>
      <StateVariable name="feed" dimension="concentration" description="Concentration of the feed" exposure="feed"/>
      <StateVariable name="feeding_armed" dimension="none" exposure="feeding_armed"/>
      <DerivedVariable name="hydrolysis" dimension="substance_per_time" value="((flask * k_cat) * E) * (S / (K_m + S))" description="Hydrolysis of sucrose" exposure="hydrolysis"/>
      <DerivedVariable name="inflow" dimension="substance_per_time" value="(flask * D) * feed" description="Inflow" exposure="inflow"/>
      <DerivedVariable name="uptake" dimension="substance_per_time" value="(flask * uptake_k) * H_" description="Uptake of hexose" exposure="uptake"/>
      <TimeDerivative variable="S" value="(inflow - hydrolysis) / flask"/>
      <TimeDerivative variable="H_" value="((2 * hydrolysis) - uptake) / flask"/>
      <OnStart>
        <StateAssignment variable="S" value="S_init"/>
        <StateAssignment variable="H_" value="H__init"/>
        <StateAssignment variable="feed" value="feed_init"/>
        <StateAssignment variable="feeding_armed" value="feeding_armed_init"/>
      </OnStart>
      <OnCondition test="(t .geq. feeding_test_c) .and. (feeding_armed .gt. 0.5)">
        <StateAssignment variable="feed" value="feed_new_c"/>
        <StateAssignment variable="feeding_armed" value="0"/>
      </OnCondition>
      <OnCondition test="(t .lt. event_test_c) .and. (feeding_armed .lt. 0.5)">
        <StateAssignment variable="feeding_armed" value="1"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
  <Component id="enzyme_1"
      type="enzyme"
      flask="0.5 L"
      S_init="20 mmol_per_L"
      H__init="0 mmol_per_L"
      E="0.01 mmol_per_L"
      k_cat="400 per_minute"
      K_m="16.7 mM"
      feed_init="0 mM"
      D="0.05 per_minute"
      uptake_k="0.1 per_minute"
      feeding_armed_init="1"/>
  <!--mpfoconv:1 {"add":{"reactionnetwork:enzyme":{"ReactionNetwork":["enzyme"],"meta":{"Meta":[],"id":"meta_enzyme","description":"An enzyme that is fed with substrate","foreign":[[0,"<notes>
      <p xmlns=\"http://www.w3.org/1999/xhtml\">Invertase splits sucrose at the rate of Michaelis and Menten. The numbers are made up.</p>
    </notes>"]]},"items":[{"FunctionDefinition":["saturation",["c","half"],{"Apply":["divide"],"arguments":[{"Name":["c"]},{"Apply":["plus"],"arguments":[{"Name":["half"]},{"Name":["c"]}]}]}]},{"Compartment":["flask"],"meta":{"Meta":[],"description":"Flask"},"size":{"$":["component:enzyme/flask"]}},{"Species":["S","flask"],"meta":{"Meta":[],"id":"meta_S","description":"Sucrose","foreign":[[0,"<annotation>
          <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:bqbiol=\"http://biomodels.net/biology-qualifiers/\">
            <rdf:Description rdf:about=\"#meta_S\">
              <bqbiol:is><rdf:Bag><rdf:li rdf:resource=\"http://identifiers.org/CHEBI:17992\"/></rdf:Bag></bqbiol:is>
            </rdf:Description>
          </rdf:RDF>
        </annotation>"]]},"concentration":{"$":["component:enzyme/S"]}},{"Species":["H","flask"],"meta":{"Meta":[],"description":"Hexose"},"amount":{"$":["component:enzyme/H"]}},{"Species":["E","flask"],"meta":{"Meta":[],"description":"Invertase"},"concentration":{"$":["component:enzyme/E"]},"boundary":true,"constant":true},{"Parameter":["k_cat"],"meta":{"Meta":[],"description":"Turnover number"},"value":{"$":["component:enzyme/k_cat"]},"unit":{"$unit":["component:enzyme/k_cat"],"was":{"unit":"per_minute"},"sum":"b9082e8e"}},{"Parameter":["K_m"],"meta":{"Meta":[],"description":"Michaelis constant"},"value":{"$":["component:enzyme/K_m"]},"unit":{"$unit":["component:enzyme/K_m"],"was":{"unit":"mM"},"sum":"f3f84da7"}},{"Parameter":["feed"],"meta":{"Meta":[],"description":"Concentration of the feed"},"value":{"$":["component:enzyme/feed"]},"unit":{"$unit":["component:enzyme/feed"],"was":{"unit":"mM"},"sum":"f3f84da7"},"constant":false},{"Parameter":["D"],"meta":{"Meta":[],"description":"Dilution rate"},"value":{"$":["component:enzyme/D"]},"unit":{"$unit":["component:enzyme/D"],"was":{"unit":"per_minute"},"sum":"b9082e8e"}},{"NetworkReaction":["hydrolysis"],"meta":{"Meta":[],"description":"Hydrolysis of sucrose"},"reactants":[{"SpeciesReference":["S"]}],"products":[{"SpeciesReference":["H"],"stoichiometry":{"$":["component:enzyme/H'"]}}],"modifiers":[{"SpeciesReference":["E"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["hydrolysis"]},{"$right":["component:enzyme/hydrolysis="],"set":{"3":{"Apply":["apply"],"arguments":[{"Name":["saturation"]},{"Name":["S"]},{"Name":["K_m"]}]}}}]}]}},{"NetworkReaction":["inflow"],"meta":{"Meta":[],"description":"Inflow"},"products":[{"SpeciesReference":["S"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["inflow"]},{"$right":["component:enzyme/inflow="]}]}]}},{"NetworkReaction":["uptake"],"meta":{"Meta":[],"description":"Uptake of hexose"},"reactants":[{"SpeciesReference":["H"]}],"law":{"Equation":[{"Apply":["eq"],"arguments":[{"Name":["uptake"]},{"$right":["component:enzyme/uptake="],"set":{"1.name":"k"}}]}]},"parameters":[{"Parameter":["k"],"value":{"$":["component:enzyme/uptake_k"]},"unit":{"$unit":["component:enzyme/uptake_k"],"was":{"unit":"per_minute"},"sum":"b9082e8e"}}]},{"Event":[{"Apply":["geq"],"arguments":[{"Name":["time"]},{"Number":["10"],"unit":{"unit":"minute"}}]},[{"Assignment":["feed",{"Number":["50"],"unit":{"unit":"mM"}}]}]],"meta":{"Meta":[],"description":"Start of the feed"},"name":"feeding"}],"time_unit":{"$unit":["component:enzyme/time"],"was":{"unit":"minute"},"sum":"0ea63bc6"},"substance_unit":{"unit":"mmol"},"extent_unit":{"unit":"mmol"},"volume_unit":{"$unit":["component:enzyme/flask"],"was":{"unit":"litre"},"sum":"b8170994"},"level":"3.1"}},"drop":["component:enzyme"],"sum":"fe8bd712"}-->
  <!--mpfoconv:1 {"set":{"":{"name":"enzyme"}},"sum":"0670c0a1"}-->
  <!--mpfoconv:1 {"omit":["dimension:time","dimension:per_time","dimension:substance","dimension:concentration","dimension:volume","dimension:substance_per_time","dimension:concentration_per_time","units:L","units:mmol_per_L","units:mmol_per_minute","units:mmol_per_L_per_minute"],"order":{"":["units:minute","units:per_minute","units:mmol","units:mM","reactionnetwork:enzyme"]}}-->
</Lems>
