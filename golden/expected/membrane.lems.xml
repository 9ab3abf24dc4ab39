<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <Dimension name="time" t="1"/>
  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
  <Dimension name="per_time" t="-1"/>
  <Dimension name="per_voltage_per_time" m="-1" l="-2" t="2" i="1"/>
  <Dimension name="specificCapacitance" m="-1" l="-4" t="4" i="2"/>
  <Dimension name="conductanceDensity" m="-1" l="-4" t="3" i="2"/>
  <Dimension name="currentDensity" l="-2" i="1"/>
  <Dimension name="voltage_per_time" m="1" l="2" t="-4" i="-1"/>
  <!--mpfoconv:1 {"drop":["units:ms"],"add":{"units:ms":{"UnitDefinition":["ms",{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]}]}},"sum":"8c5e07d9"}-->
  <Unit symbol="ms" dimension="time" power="-3"/>
  <!--mpfoconv:1 {"drop":["units:mV"],"add":{"units:mV":{"UnitDefinition":["mV",{"Unit":[[{"Factor":["volt"],"prefix":"milli"}]]}]}},"sum":"8164f2e7"}-->
  <Unit symbol="mV" dimension="voltage" power="-3"/>
  <!--mpfoconv:1 {"drop":["units:per_ms"],"add":{"units:per_ms":{"UnitDefinition":["per_ms",{"Unit":[[{"Factor":["ms"],"exponent":{"Number":["-1"]}}]]}]}},"keep":["units:ms"],"sum":"1a148ad3"}-->
  <Unit symbol="per_ms" dimension="per_time" power="3"/>
  <!--mpfoconv:1 {"drop":["units:per_mV_ms"],"add":{"units:per_mV_ms":{"UnitDefinition":["per_mV_ms",{"Unit":[[{"Factor":["mV"],"exponent":{"Number":["-1"]}},{"Factor":["ms"],"exponent":{"Number":["-1"]}}]]}]}},"keep":["units:mV","units:ms"],"sum":"0367bbba"}-->
  <Unit symbol="per_mV_ms" dimension="per_voltage_per_time" power="6"/>
  <!--mpfoconv:1 {"drop":["units:uF_per_cm2"],"add":{"units:uF_per_cm2":{"UnitDefinition":["uF_per_cm2",{"Unit":[[{"Factor":["farad"],"prefix":"micro"},{"Factor":["metre"],"prefix":"centi","exponent":{"Number":["-2"]}}]]}]}},"sum":"e605d794"}-->
  <Unit symbol="uF_per_cm2" dimension="specificCapacitance" power="-2"/>
  <!--mpfoconv:1 {"drop":["units:mS_per_cm2"],"add":{"units:mS_per_cm2":{"UnitDefinition":["mS_per_cm2",{"Unit":[[{"Factor":["siemens"],"prefix":"milli"},{"Factor":["metre"],"prefix":"centi","exponent":{"Number":["-2"]}}]]}]}},"sum":"3bbc5db8"}-->
  <Unit symbol="mS_per_cm2" dimension="conductanceDensity" power="1"/>
  <!--mpfoconv:1 {"drop":["units:uA_per_cm2"],"add":{"units:uA_per_cm2":{"UnitDefinition":["uA_per_cm2",{"Unit":[[{"Factor":["ampere"],"prefix":"micro"},{"Factor":["metre"],"prefix":"centi","exponent":{"Number":["-2"]}}]]}]}},"sum":"450ed29e"}-->
  <Unit symbol="uA_per_cm2" dimension="currentDensity" power="-2"/>
  <Unit symbol="mV_per_ms" dimension="voltage_per_time"/>
  <!--mpfoconv:1 {"flattened":{"type":"membrane","instance":"membrane_1"}}-->
  <!--mpfoconv:1 {"component":"cell","variables":{"time":["ms","t"],"V":["mV","V"],"C_m":["uF_per_cm2","C_m"],"i_stim":["uA_per_cm2","i_stim"],"i_Na":["uA_per_cm2","sodium","i_Na"],"i_K":["uA_per_cm2","potassium","i_K"],"g_L":["mS_per_cm2","g_L"],"E_L":["mV","E_L"]}}-->
  <!--mpfoconv:1 {"component":"sodium","variables":{"time":["ms","cell","time"],"V":["mV","cell","V"],"i_Na":["uA_per_cm2","i_Na"],"g_Na":["mS_per_cm2","g_Na"],"E_Na":["mV","E_Na"],"m":["","m"],"h":["","h"],"alpha_m":["per_ms","alpha_m"],"beta_m":["per_ms","beta_m"],"alpha_h":["per_ms","alpha_h"],"beta_h":["per_ms","beta_h"]}}-->
  <!--mpfoconv:1 {"component":"potassium","variables":{"time":["ms","cell","time"],"V":["mV","cell","V"],"i_K":["uA_per_cm2","i_K"],"g_K":["mS_per_cm2","g_K"],"E_K":["mV","E_K"],"n":["","n"],"alpha_n":["per_ms","alpha_n"],"beta_n":["per_ms","beta_n"]}}-->
  <ComponentType name="membrane">
    <Parameter name="V_init" dimension="voltage"/>
    <Parameter name="C_m" dimension="specificCapacitance"/>
    <Parameter name="g_L" dimension="conductanceDensity"/>
    <Parameter name="E_L" dimension="voltage"/>
    <Parameter name="g_Na" dimension="conductanceDensity"/>
    <Parameter name="E_Na" dimension="voltage"/>
    <Parameter name="m_init" dimension="none"/>
    <Parameter name="h_init" dimension="none"/>
    <Parameter name="g_K" dimension="conductanceDensity"/>
    <Parameter name="E_K" dimension="voltage"/>
    <Parameter name="n_init" dimension="none"/>
    <Constant name="i_stim_c" dimension="currentDensity" value="20 uA_per_cm2"/>
    <Constant name="i_stim_c_2" dimension="time" value="5 ms"/>
    <Constant name="i_stim_c_3" dimension="time" value="5.5 ms"/>
    <Constant name="i_stim_c_4" dimension="currentDensity" value="0 uA_per_cm2"/>
    <Constant name="alpha_m_c" dimension="per_voltage_per_time" value="0.1 per_mV_ms"/>
    <Constant name="alpha_m_c_2" dimension="voltage" value="40 mV"/>
    <Constant name="alpha_m_c_3" dimension="voltage" value="40 mV"/>
    <Constant name="alpha_m_c_4" dimension="voltage" value="10 mV"/>
    <Constant name="beta_m_c" dimension="per_time" value="4 per_ms"/>
    <Constant name="beta_m_c_2" dimension="voltage" value="65 mV"/>
    <Constant name="beta_m_c_3" dimension="voltage" value="18 mV"/>
    <Constant name="alpha_h_c" dimension="per_time" value="0.07 per_ms"/>
    <Constant name="alpha_h_c_2" dimension="voltage" value="65 mV"/>
    <Constant name="alpha_h_c_3" dimension="voltage" value="20 mV"/>
    <Constant name="beta_h_c" dimension="per_time" value="1 per_ms"/>
    <Constant name="beta_h_c_2" dimension="voltage" value="35 mV"/>
    <Constant name="beta_h_c_3" dimension="voltage" value="10 mV"/>
    <Constant name="alpha_n_c" dimension="per_voltage_per_time" value="0.01 per_mV_ms"/>
    <Constant name="alpha_n_c_2" dimension="voltage" value="55 mV"/>
    <Constant name="alpha_n_c_3" dimension="voltage" value="55 mV"/>
    <Constant name="alpha_n_c_4" dimension="voltage" value="10 mV"/>
    <Constant name="beta_n_c" dimension="per_time" value="0.125 per_ms"/>
    <Constant name="beta_n_c_2" dimension="voltage" value="65 mV"/>
    <Constant name="beta_n_c_3" dimension="voltage" value="80 mV"/>
    <Exposure name="V" dimension="voltage"/>
    <Exposure name="m" dimension="none"/>
    <Exposure name="h" dimension="none"/>
    <Exposure name="n" dimension="none"/>
    <Exposure name="i_stim" dimension="currentDensity"/>
    <Exposure name="i_Na" dimension="currentDensity"/>
    <Exposure name="alpha_m" dimension="per_time"/>
    <Exposure name="beta_m" dimension="per_time"/>
    <Exposure name="alpha_h" dimension="per_time"/>
    <Exposure name="beta_h" dimension="per_time"/>
    <Exposure name="i_K" dimension="currentDensity"/>
    <Exposure name="alpha_n" dimension="per_time"/>
    <Exposure name="beta_n" dimension="per_time"/>
    <Dynamics>
      <StateVariable name="V" dimension="voltage" exposure="V"/>
      <StateVariable name="m" dimension="none" exposure="m"/>
      <StateVariable name="h" dimension="none" exposure="h"/>
      <StateVariable name="n" dimension="none" exposure="n"/>
      <DerivedVariable name="i_Na" dimension="currentDensity" value="((g_Na * (m ^ 3)) * h) * (V - E_Na)" exposure="i_Na"/>
      <DerivedVariable name="alpha_m" dimension="per_time" value="(alpha_m_c * (V + alpha_m_c_2)) / (1 - exp((-(V + alpha_m_c_3)) / alpha_m_c_4))" exposure="alpha_m"/>
      <DerivedVariable name="beta_m" dimension="per_time" value="beta_m_c * exp((-(V + beta_m_c_2)) / beta_m_c_3)" exposure="beta_m"/>
      <DerivedVariable name="alpha_h" dimension="per_time" value="alpha_h_c * exp((-(V + alpha_h_c_2)) / alpha_h_c_3)" exposure="alpha_h"/>
      <DerivedVariable name="beta_h" dimension="per_time" value="beta_h_c / (1 + exp((-(V + beta_h_c_2)) / beta_h_c_3))" exposure="beta_h"/>
      <DerivedVariable name="i_K" dimension="currentDensity" value="(g_K * (n ^ 4)) * (V - E_K)" exposure="i_K"/>
      <DerivedVariable name="alpha_n" dimension="per_time" value="(alpha_n_c * (V + alpha_n_c_2)) / (1 - exp((-(V + alpha_n_c_3)) / alpha_n_c_4))" exposure="alpha_n"/>
      <DerivedVariable name="beta_n" dimension="per_time" value="beta_n_c * exp((-(V + beta_n_c_2)) / beta_n_c_3)" exposure="beta_n"/>
      <ConditionalDerivedVariable name="i_stim" dimension="currentDensity" exposure="i_stim">
        <Case condition="(t .geq. i_stim_c_2) .and. (t .lt. i_stim_c_3)" value="i_stim_c"/>
        <Case condition="1 .gt. 0" value="i_stim_c_4"/>
      </ConditionalDerivedVariable>
      <TimeDerivative variable="V" value="(((i_stim - i_Na) - i_K) - (g_L * (V - E_L))) / C_m"/>
      <TimeDerivative variable="m" value="(alpha_m * (1 - m)) - (beta_m * m)"/>
      <TimeDerivative variable="h" value="(alpha_h * (1 - h)) - (beta_h * h)"/>
      <TimeDerivative variable="n" value="(alpha_n * (1 - n)) - (beta_n * n)"/>
      <OnStart>
        <StateAssignment variable="V" value="V_init"/>
        <StateAssignment variable="m" value="m_init"/>
        <StateAssignment variable="h" value="h_init"/>
        <StateAssignment variable="n" value="n_init"/>
      </OnStart>
    </Dynamics>
  </ComponentType>
  <Component id="membrane_1"
      type="membrane"
      V_init="-65 mV"
      C_m="1.0 uF_per_cm2"
      g_L="0.3 mS_per_cm2"
      E_L="-54.4 mV"
      g_Na="120 mS_per_cm2"
      E_Na="50 mV"
      m_init="0.053"
      h_init="0.596"
      g_K="36 mS_per_cm2"
      E_K="-77 mV"
      n_init="0.318"/>
  <!--mpfoconv:1 {"add":{"foreign:be6ae20a":{"Foreign":["<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\">
    <rdf:Description rdf:about=\"#membrane\">
      <dc:title>A squid axon membrane</dc:title>
      <dc:description>The equations of Hodgkin and Huxley (1952), with the rest at -65 mV and one stimulus.</dc:description>
    </rdf:Description>
  </rdf:RDF>"],"format":"cellml"}}}-->
  <!--mpfoconv:1 {"set":{"component:cell/time":{"public":"","private":"out"},"component:cell/V":{"public":"","private":"out"},"component:cell/i_Na":{"public":"","private":"in"},"component:cell/i_K":{"public":"","private":"in"}},"add":{"connection:cell:sodium":{"Connection":[{"Pair":["cell","sodium"]},[{"Pair":["time","time"]},{"Pair":["V","V"]},{"Pair":["i_Na","i_Na"]}]]},"connection:cell:potassium":{"Connection":[{"Pair":["cell","potassium"]},[{"Pair":["time","time"]},{"Pair":["V","V"]},{"Pair":["i_K","i_K"]}]]}},"order":{"component:cell":["time","V","C_m","i_stim","i_Na","i_K","g_L","E_L","i_stim=","V'"]}}-->
  <!--mpfoconv:1 {"add":{"foreign:67f557dc":{"Foreign":["<!-\u002d Each gate opens at the rate alpha and closes at the rate beta. -\u002d>"],"format":"cellml"}}}-->
  <!--mpfoconv:1 {"add":{"group:1d3d30f5":{"Group":[[{"Relationship":[],"kind":"encapsulation"},{"ComponentRef":["cell"],"children":[{"ComponentRef":["sodium"]},{"ComponentRef":["potassium"]}]}]]}}}-->
  <!--mpfoconv:1 {"order":{"component:sodium":["time","V","i_Na","g_Na","E_Na","m","h","alpha_m","beta_m","alpha_h","beta_h","i_Na=","alpha_m=","beta_m=","alpha_h=","beta_h=","m'","h'"]}}-->
  <!--mpfoconv:1 {"order":{"component:potassium":["time","V","i_K","g_K","E_K","n","alpha_n","beta_n","i_K=","alpha_n=","beta_n=","n'"]}}-->
  <!--mpfoconv:1 {"set":{"":{"name":"membrane"}},"sum":"0670c0a1"}-->
  <!--mpfoconv:1 {"set":{"":{"meta":{"Meta":[],"attributes":[["cmeta:id","membrane"]]},"markup":"cellml"}},"omit":["dimension:time","dimension:voltage","dimension:per_time","dimension:per_voltage_per_time","dimension:specificCapacitance","dimension:conductanceDensity","dimension:currentDensity","dimension:voltage_per_time","units:mV_per_ms","connection:sodium:cell","connection:potassium:cell"],"order":{"":["foreign:be6ae20a","units:ms","units:mV","units:per_ms","units:per_mV_ms","units:uF_per_cm2","units:mS_per_cm2","units:uA_per_cm2","component:cell","foreign:67f557dc","component:sodium","component:potassium","group:1d3d30f5","connection:cell:sodium","connection:cell:potassium"]}}-->
</Lems>
