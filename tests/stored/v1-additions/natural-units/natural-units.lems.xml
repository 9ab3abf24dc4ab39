<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6" description="Mission profile of an electric oil pump ECU, gearbox mounted">
  <Dimension name="time" t="1"/>
  <Dimension name="length" l="1"/>
  <Dimension name="temperature" k="1"/>
  <Dimension name="temperature_per_time" t="-1" k="1"/>
  <Dimension name="per_time" t="-1"/>
  <Dimension name="energy" m="1" l="2" t="-2"/>
  <Dimension name="pressure" m="1" l="-1" t="-2"/>
  <Dimension name="charge" t="1" i="1"/>
  <Dimension name="mass" m="1"/>
  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
  <Dimension name="current" i="1"/>
  <Dimension name="s3_K_per_kg_per_m2" m="-1" l="-2" t="3" k="1"/>
  <Dimension name="m2_per_s3" l="2" t="-3"/>
  <Dimension name="kg2_s" m="2" t="1"/>
  <Dimension name="kg_m2_per_s2_per_K" m="1" l="2" t="-2" k="-1"/>
  <Unit symbol="a" dimension="time" scale="31557600"/>
  <Unit symbol="h" dimension="time" scale="3600"/>
  <Unit symbol="km" dimension="length" power="3"/>
  <Unit symbol="K" dimension="temperature"/>
  <Unit symbol="K_per_min" dimension="temperature_per_time" scale="0.016666666666666666"/>
  <Unit symbol="percentRH" dimension="none" power="-2"/>
  <Unit symbol="percent" dimension="none" power="-2"/>
  <Unit symbol="rpm" dimension="per_time" scale="0.016666666666666666"/>
  <Unit symbol="Nm" dimension="energy"/>
  <Unit symbol="bar" dimension="pressure" power="5"/>
  <Unit symbol="psi" dimension="pressure" scale="6894.757293168362"/>
  <Unit symbol="dBA" dimension="none"/>
  <Unit symbol="ppm" dimension="none" power="-6"/>
  <Unit symbol="FIT" dimension="per_time" scale="2.777777777777778e-13"/>
  <Unit symbol="Ah" dimension="charge" scale="3600"/>
  <Unit symbol="kWh" dimension="energy" scale="3600000"/>
  <Unit symbol="g" dimension="mass" power="-3"/>
  <Unit symbol="V" dimension="voltage"/>
  <Unit symbol="uA" dimension="current" power="-6"/>
  <Unit symbol="degC_per_W" dimension="s3_K_per_kg_per_m2"/>
  <Unit symbol="Hz" dimension="per_time"/>
  <Unit symbol="m_per_s2_2_per_Hz" dimension="m2_per_s3"/>
  <Unit symbol="gram2_per_Hz" dimension="kg2_s" power="-6"/>
  <Unit symbol="ms" dimension="time" power="-3"/>
  <Unit symbol="us" dimension="time" power="-6"/>
  <Unit symbol="s" dimension="time"/>
  <Unit symbol="eV" dimension="energy" scale="1.602176634e-19"/>
  <Unit symbol="eV_per_K" dimension="kg_m2_per_s2_per_K" scale="1.602176634e-19"/>
  <!--mpfoconv:1 {"flattened":{"type":"eop_ecu","instance":"eop_ecu_1","spelt":{"a":"a","h":"h","km":"km","K":"K","K_per_min":"K/min","percentRH":"%RH","percent":"%","rpm":"rpm","Nm":"Nm","bar":"bar","psi":"psi","ppm":"ppm","FIT":"FIT","Ah":"Ah","kWh":"kWh","g":"g","V":"V","uA":"uA","degC_per_W":"degC/W","Hz":"Hz","gram2_per_Hz":"gram^2/Hz","ms":"ms","us":"us","s":"s","eV":"eV","eV_per_K":"eV/K"},"scales":["one_V","one_ms","one_us","one_s"],"open":["share","histogram_t","psd_PSD","psd_g_PSD","duty_t","crank_U"]}}-->
  <!--mpfoconv:1 {"component":"life","variables":{"life":["a","life"]}}-->
  <!--mpfoconv:1 {"component":"t_op","variables":{"t_op":["h","t_op"]}}-->
  <!--mpfoconv:1 {"component":"mileage","variables":{"mileage":["km","mileage"]}}-->
  <!--mpfoconv:1 {"component":"N_ign","variables":{"N_ign":["","N_ign"]}}-->
  <!--mpfoconv:1 {"component":"T_amb","variables":{"T_amb_lower":["K","T_amb_lower"],"T_amb_upper":["K","T_amb_upper"]}}-->
  <!--mpfoconv:1 {"component":"dT","variables":{"dT":["K","dT"]}}-->
  <!--mpfoconv:1 {"component":"T_grad","variables":{"T_grad":["K_per_min","T_grad"]}}-->
  <!--mpfoconv:1 {"component":"RH","variables":{"RH":["percentRH","RH"]}}-->
  <!--mpfoconv:1 {"component":"RH_test","variables":{"RH_test":["percent","RH_test"],"RH_test_min":["percent","RH_test_min"],"RH_test_max":["percent","RH_test_max"]}}-->
  <!--mpfoconv:1 {"component":"n_max","variables":{"n_max":["rpm","n_max"]}}-->
  <!--mpfoconv:1 {"component":"M_max","variables":{"M_max":["Nm","M_max"]}}-->
  <!--mpfoconv:1 {"component":"p_oil","variables":{"p_oil_lower":["bar","p_oil_lower"],"p_oil_upper":["bar","p_oil_upper"]}}-->
  <!--mpfoconv:1 {"component":"p_burst","variables":{"p_burst":["psi","p_burst"]}}-->
  <!--mpfoconv:1 {"component":"L_p","variables":{"L_p":["dBA","L_p"]}}-->
  <!--mpfoconv:1 {"component":"ppm_0km","variables":{"ppm_0km":["ppm","ppm_0km"]}}-->
  <!--mpfoconv:1 {"component":"lambda","variables":{"lambda":["FIT","lambda_"]}}-->
  <!--mpfoconv:1 {"component":"Q_batt","variables":{"Q_batt":["Ah","Q_batt"]}}-->
  <!--mpfoconv:1 {"component":"E_life","variables":{"E_life":["kWh","E_life"]}}-->
  <!--mpfoconv:1 {"component":"a_shock","variables":{"a_shock":["g","a_shock"]}}-->
  <!--mpfoconv:1 {"component":"U_B","variables":{"U_B":["V","U_B"],"U_B_min":["V","U_B_min"],"U_B_max":["V","U_B_max"]}}-->
  <!--mpfoconv:1 {"component":"I_q","variables":{"I_q_lower":["uA","I_q_lower"],"I_q_upper":["uA","I_q_upper"]}}-->
  <!--mpfoconv:1 {"component":"R_th","variables":{"R_th":["degC_per_W","R_th"]}}-->
  <!--mpfoconv:1 {"component":"temperature","variables":{"T":["K","temperature_T"],"share":["percent","share"]}}-->
  <!--mpfoconv:1 {"component":"histogram","variables":{"T_j":["K","T_j"],"t":["h","histogram_t"]}}-->
  <!--mpfoconv:1 {"component":"psd","variables":{"f":["Hz","psd_f"],"PSD":["m_per_s2_2_per_Hz","psd_PSD"]}}-->
  <!--mpfoconv:1 {"component":"psd_g","variables":{"f":["Hz","psd_g_f"],"PSD":["gram2_per_Hz","psd_g_PSD"]}}-->
  <!--mpfoconv:1 {"component":"duty","variables":{"n":["rpm","n"],"M":["Nm","M"],"t":["h","duty_t"]}}-->
  <!--mpfoconv:1 {"component":"crank","variables":{"t":["ms","t"],"U":["V","crank_U"]}}-->
  <!--mpfoconv:1 {"component":"load_dump","variables":{"t":["ms","t"],"U_A":["V","U_A"],"U_S":["V","load_dump_U_S"],"t_r":["ms","load_dump_t_r"],"t_d":["ms","load_dump_t_d"],"U":["V","load_dump_U"]}}-->
  <!--mpfoconv:1 {"component":"pulse1","variables":{"t":["ms","t"],"U_S":["V","pulse1_U_S"],"t_r":["us","pulse1_t_r"],"t_d":["ms","pulse1_t_d"],"U":["V","pulse1_U"]}}-->
  <!--mpfoconv:1 {"component":"overvoltage","variables":{"t":["ms","t"],"U_min":["V","U_min"],"U_1":["V","U_1"],"U_max":["V","U_max"],"U_max_min":["V","U_max_min"],"U_max_max":["V","U_max_max"],"t_1":["ms","t_1"],"t_2":["s","t_2"],"U":["V","overvoltage_U"]}}-->
  <!--mpfoconv:1 {"component":"arrhenius","variables":{"T":["K","arrhenius_T"],"E_a":["eV","E_a"],"k_B":["eV_per_K","k_B"],"T_test":["K","T_test"],"AF":["","AF"]}}-->
  <ComponentType name="eop_ecu">
    <Parameter name="life" dimension="time"/>
    <Parameter name="t_op" dimension="time"/>
    <Parameter name="mileage" dimension="length"/>
    <Parameter name="N_ign" dimension="none"/>
    <Parameter name="T_amb_lower" dimension="temperature"/>
    <Parameter name="T_amb_upper" dimension="temperature"/>
    <Parameter name="dT" dimension="temperature"/>
    <Parameter name="T_grad" dimension="temperature_per_time"/>
    <Parameter name="RH" dimension="none"/>
    <Parameter name="RH_test" dimension="none"/>
    <Parameter name="RH_test_min" dimension="none"/>
    <Parameter name="RH_test_max" dimension="none"/>
    <Parameter name="n_max" dimension="per_time"/>
    <Parameter name="M_max" dimension="energy"/>
    <Parameter name="p_oil_lower" dimension="pressure"/>
    <Parameter name="p_oil_upper" dimension="pressure"/>
    <Parameter name="p_burst" dimension="pressure"/>
    <Parameter name="L_p" dimension="none"/>
    <Parameter name="ppm_0km" dimension="none"/>
    <Parameter name="lambda_" dimension="per_time"/>
    <Parameter name="Q_batt" dimension="charge"/>
    <Parameter name="E_life" dimension="energy"/>
    <Parameter name="a_shock" dimension="mass"/>
    <Parameter name="U_B" dimension="voltage"/>
    <Parameter name="U_B_min" dimension="voltage"/>
    <Parameter name="U_B_max" dimension="voltage"/>
    <Parameter name="I_q_lower" dimension="current"/>
    <Parameter name="I_q_upper" dimension="current"/>
    <Parameter name="R_th" dimension="s3_K_per_kg_per_m2"/>
    <Parameter name="U_A" dimension="voltage"/>
    <Parameter name="load_dump_U_S" dimension="voltage"/>
    <Parameter name="load_dump_t_r" dimension="time"/>
    <Parameter name="load_dump_t_d" dimension="time"/>
    <Parameter name="pulse1_U_S" dimension="voltage"/>
    <Parameter name="pulse1_t_r" dimension="time"/>
    <Parameter name="pulse1_t_d" dimension="time"/>
    <Parameter name="U_min" dimension="voltage"/>
    <Parameter name="U_1" dimension="voltage"/>
    <Parameter name="U_max" dimension="voltage"/>
    <Parameter name="U_max_min" dimension="voltage"/>
    <Parameter name="U_max_max" dimension="voltage"/>
    <Parameter name="t_1" dimension="time"/>
    <Parameter name="t_2" dimension="time"/>
    <Parameter name="E_a" dimension="energy"/>
    <Parameter name="k_B" dimension="kg_m2_per_s2_per_K"/>
    <Parameter name="T_test" dimension="temperature"/>
    <Constant name="share_c" dimension="none" value="6 percent"/>
    <Constant name="share_c_2" dimension="temperature" value="233.15 K"/>
    <Constant name="share_c_3" dimension="none" value="20 percent"/>
    <Constant name="share_c_4" dimension="temperature" value="296.15 K"/>
    <Constant name="share_c_5" dimension="none" value="65 percent"/>
    <Constant name="share_c_6" dimension="temperature" value="358.15 K"/>
    <Constant name="share_c_7" dimension="none" value="8 percent"/>
    <Constant name="share_c_8" dimension="temperature" value="408.15 K"/>
    <Constant name="share_c_9" dimension="none" value="1 percent"/>
    <Constant name="share_c_10" dimension="temperature" value="413.15 K"/>
    <Constant name="histogram_t_c" dimension="time" value="480 h"/>
    <Constant name="histogram_t_c_2" dimension="temperature" value="233.15 K"/>
    <Constant name="histogram_t_c_3" dimension="temperature" value="273.15 K"/>
    <Constant name="histogram_t_c_4" dimension="time" value="1600 h"/>
    <Constant name="histogram_t_c_5" dimension="temperature" value="273.15 K"/>
    <Constant name="histogram_t_c_6" dimension="temperature" value="333.15 K"/>
    <Constant name="histogram_t_c_7" dimension="time" value="5200 h"/>
    <Constant name="histogram_t_c_8" dimension="temperature" value="333.15 K"/>
    <Constant name="histogram_t_c_9" dimension="temperature" value="383.15 K"/>
    <Constant name="histogram_t_c_10" dimension="time" value="640 h"/>
    <Constant name="histogram_t_c_11" dimension="temperature" value="383.15 K"/>
    <Constant name="histogram_t_c_12" dimension="temperature" value="413.15 K"/>
    <Constant name="histogram_t_c_13" dimension="time" value="79 h"/>
    <Constant name="histogram_t_c_14" dimension="temperature" value="413.15 K"/>
    <Constant name="histogram_t_c_15" dimension="temperature" value="423.15 K"/>
    <Constant name="histogram_t_c_16" dimension="time" value="1 h"/>
    <Constant name="histogram_t_c_17" dimension="temperature" value="423.15 K"/>
    <Constant name="histogram_t_c_18" dimension="temperature" value="448.15 K"/>
    <Constant name="histogram_t_c_19" dimension="time" value="0 h"/>
    <Constant name="psd_PSD_c" dimension="m2_per_s3" value="20 m_per_s2_2_per_Hz"/>
    <Constant name="psd_PSD_c_2" dimension="per_time" value="10 Hz"/>
    <Constant name="psd_PSD_c_3" dimension="m2_per_s3" value="6.5 m_per_s2_2_per_Hz"/>
    <Constant name="psd_PSD_c_4" dimension="per_time" value="55 Hz"/>
    <Constant name="psd_PSD_c_5" dimension="m2_per_s3" value="0.25 m_per_s2_2_per_Hz"/>
    <Constant name="psd_PSD_c_6" dimension="per_time" value="180 Hz"/>
    <Constant name="psd_PSD_c_7" dimension="m2_per_s3" value="0.25 m_per_s2_2_per_Hz"/>
    <Constant name="psd_PSD_c_8" dimension="per_time" value="300 Hz"/>
    <Constant name="psd_PSD_c_9" dimension="m2_per_s3" value="0.14 m_per_s2_2_per_Hz"/>
    <Constant name="psd_PSD_c_10" dimension="per_time" value="1000 Hz"/>
    <Constant name="psd_PSD_c_11" dimension="m2_per_s3" value="0 m_per_s2_2_per_Hz"/>
    <Constant name="psd_g_PSD_c" dimension="kg2_s" value="0.208 gram2_per_Hz"/>
    <Constant name="psd_g_PSD_c_2" dimension="per_time" value="10 Hz"/>
    <Constant name="psd_g_PSD_c_3" dimension="kg2_s" value="0.0677 gram2_per_Hz"/>
    <Constant name="psd_g_PSD_c_4" dimension="per_time" value="55 Hz"/>
    <Constant name="psd_g_PSD_c_5" dimension="kg2_s" value="0.0026 gram2_per_Hz"/>
    <Constant name="psd_g_PSD_c_6" dimension="per_time" value="180 Hz"/>
    <Constant name="psd_g_PSD_c_7" dimension="kg2_s" value="0.0026 gram2_per_Hz"/>
    <Constant name="psd_g_PSD_c_8" dimension="per_time" value="300 Hz"/>
    <Constant name="psd_g_PSD_c_9" dimension="kg2_s" value="0.00146 gram2_per_Hz"/>
    <Constant name="psd_g_PSD_c_10" dimension="per_time" value="1000 Hz"/>
    <Constant name="psd_g_PSD_c_11" dimension="kg2_s" value="0 gram2_per_Hz"/>
    <Constant name="duty_t_c" dimension="time" value="2000 h"/>
    <Constant name="duty_t_c_2" dimension="per_time" value="0 rpm"/>
    <Constant name="duty_t_c_3" dimension="per_time" value="2000 rpm"/>
    <Constant name="duty_t_c_4" dimension="energy" value="0 Nm"/>
    <Constant name="duty_t_c_5" dimension="energy" value="1 Nm"/>
    <Constant name="duty_t_c_6" dimension="time" value="1000 h"/>
    <Constant name="duty_t_c_7" dimension="per_time" value="0 rpm"/>
    <Constant name="duty_t_c_8" dimension="per_time" value="2000 rpm"/>
    <Constant name="duty_t_c_9" dimension="energy" value="1 Nm"/>
    <Constant name="duty_t_c_10" dimension="energy" value="2.5 Nm"/>
    <Constant name="duty_t_c_11" dimension="time" value="3000 h"/>
    <Constant name="duty_t_c_12" dimension="per_time" value="2000 rpm"/>
    <Constant name="duty_t_c_13" dimension="per_time" value="4000 rpm"/>
    <Constant name="duty_t_c_14" dimension="energy" value="0 Nm"/>
    <Constant name="duty_t_c_15" dimension="energy" value="1 Nm"/>
    <Constant name="duty_t_c_16" dimension="time" value="1200 h"/>
    <Constant name="duty_t_c_17" dimension="per_time" value="2000 rpm"/>
    <Constant name="duty_t_c_18" dimension="per_time" value="4000 rpm"/>
    <Constant name="duty_t_c_19" dimension="energy" value="1 Nm"/>
    <Constant name="duty_t_c_20" dimension="energy" value="2.5 Nm"/>
    <Constant name="duty_t_c_21" dimension="time" value="600 h"/>
    <Constant name="duty_t_c_22" dimension="per_time" value="4000 rpm"/>
    <Constant name="duty_t_c_23" dimension="per_time" value="6000 rpm"/>
    <Constant name="duty_t_c_24" dimension="energy" value="0 Nm"/>
    <Constant name="duty_t_c_25" dimension="energy" value="1 Nm"/>
    <Constant name="duty_t_c_26" dimension="time" value="200 h"/>
    <Constant name="duty_t_c_27" dimension="per_time" value="4000 rpm"/>
    <Constant name="duty_t_c_28" dimension="per_time" value="6000 rpm"/>
    <Constant name="duty_t_c_29" dimension="energy" value="1 Nm"/>
    <Constant name="duty_t_c_30" dimension="energy" value="2.5 Nm"/>
    <Constant name="duty_t_c_31" dimension="time" value="0 h"/>
    <Constant name="crank_U_c" dimension="voltage" value="11 V"/>
    <Constant name="crank_U_c_2" dimension="time" value="0 ms"/>
    <Constant name="crank_U_c_3" dimension="voltage" value="4.5 V"/>
    <Constant name="crank_U_c_4" dimension="time" value="1 ms"/>
    <Constant name="crank_U_c_5" dimension="voltage" value="4.5 V"/>
    <Constant name="crank_U_c_6" dimension="time" value="20 ms"/>
    <Constant name="crank_U_c_7" dimension="voltage" value="6.5 V"/>
    <Constant name="crank_U_c_8" dimension="time" value="70 ms"/>
    <Constant name="crank_U_c_9" dimension="voltage" value="6.5 V"/>
    <Constant name="crank_U_c_10" dimension="time" value="10070 ms"/>
    <Constant name="crank_U_c_11" dimension="voltage" value="11 V"/>
    <Constant name="crank_U_c_12" dimension="time" value="10170 ms"/>
    <Constant name="crank_U_c_13" dimension="voltage" value="0 V"/>
    <Constant name="load_dump_U_c" dimension="time" value="0 ms"/>
    <Constant name="one_V" dimension="voltage" value="1 V"/>
    <Constant name="one_ms" dimension="time" value="1 ms"/>
    <Constant name="one_us" dimension="time" value="1 us"/>
    <Constant name="one_s" dimension="time" value="1 s"/>
    <Constant name="AF_c" dimension="temperature" value="273.15 K"/>
    <Constant name="AF_c_2" dimension="temperature" value="273.15 K"/>
    <Exposure name="share" dimension="none"/>
    <Exposure name="histogram_t" dimension="time"/>
    <Exposure name="psd_PSD" dimension="m2_per_s3"/>
    <Exposure name="psd_g_PSD" dimension="kg2_s"/>
    <Exposure name="duty_t" dimension="time"/>
    <Exposure name="crank_U" dimension="voltage"/>
    <Exposure name="load_dump_U" dimension="voltage"/>
    <Exposure name="pulse1_U" dimension="voltage"/>
    <Exposure name="overvoltage_U" dimension="voltage"/>
    <Exposure name="AF" dimension="none"/>
    <Requirement name="temperature_T" dimension="temperature"/>
    <Requirement name="T_j" dimension="temperature"/>
    <Requirement name="psd_f" dimension="per_time"/>
    <Requirement name="psd_g_f" dimension="per_time"/>
    <Requirement name="n" dimension="per_time"/>
    <Requirement name="M" dimension="energy"/>
    <Requirement name="arrhenius_T" dimension="temperature"/>
    <Dynamics>
      <DerivedVariable name="AF" dimension="none" value="exp((E_a / k_B) * ((1 / (arrhenius_T - AF_c)) - (1 / (T_test - AF_c_2))))" exposure="AF"/>
      <ConditionalDerivedVariable name="share" dimension="none" exposure="share">
        <Case condition="temperature_T .eq. share_c_2" value="share_c"/>
        <Case condition="temperature_T .eq. share_c_4" value="share_c_3"/>
        <Case condition="temperature_T .eq. share_c_6" value="share_c_5"/>
        <Case condition="temperature_T .eq. share_c_8" value="share_c_7"/>
        <Case condition="temperature_T .eq. share_c_10" value="share_c_9"/>
        <Case condition="1 .gt. 0" value="0"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="histogram_t" dimension="time" exposure="histogram_t">
        <Case condition="(T_j .geq. histogram_t_c_2) .and. (T_j .lt. histogram_t_c_3)" value="histogram_t_c"/>
        <Case condition="(T_j .geq. histogram_t_c_5) .and. (T_j .lt. histogram_t_c_6)" value="histogram_t_c_4"/>
        <Case condition="(T_j .geq. histogram_t_c_8) .and. (T_j .lt. histogram_t_c_9)" value="histogram_t_c_7"/>
        <Case condition="(T_j .geq. histogram_t_c_11) .and. (T_j .lt. histogram_t_c_12)" value="histogram_t_c_10"/>
        <Case condition="(T_j .geq. histogram_t_c_14) .and. (T_j .lt. histogram_t_c_15)" value="histogram_t_c_13"/>
        <Case condition="(T_j .geq. histogram_t_c_17) .and. (histogram_t_c_18 .geq. T_j)" value="histogram_t_c_16"/>
        <Case condition="1 .gt. 0" value="histogram_t_c_19"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="psd_PSD" dimension="m2_per_s3" exposure="psd_PSD">
        <Case condition="psd_f .eq. psd_PSD_c_2" value="psd_PSD_c"/>
        <Case condition="psd_f .eq. psd_PSD_c_4" value="psd_PSD_c_3"/>
        <Case condition="psd_f .eq. psd_PSD_c_6" value="psd_PSD_c_5"/>
        <Case condition="psd_f .eq. psd_PSD_c_8" value="psd_PSD_c_7"/>
        <Case condition="psd_f .eq. psd_PSD_c_10" value="psd_PSD_c_9"/>
        <Case condition="1 .gt. 0" value="psd_PSD_c_11"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="psd_g_PSD" dimension="kg2_s" exposure="psd_g_PSD">
        <Case condition="psd_g_f .eq. psd_g_PSD_c_2" value="psd_g_PSD_c"/>
        <Case condition="psd_g_f .eq. psd_g_PSD_c_4" value="psd_g_PSD_c_3"/>
        <Case condition="psd_g_f .eq. psd_g_PSD_c_6" value="psd_g_PSD_c_5"/>
        <Case condition="psd_g_f .eq. psd_g_PSD_c_8" value="psd_g_PSD_c_7"/>
        <Case condition="psd_g_f .eq. psd_g_PSD_c_10" value="psd_g_PSD_c_9"/>
        <Case condition="1 .gt. 0" value="psd_g_PSD_c_11"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="duty_t" dimension="time" exposure="duty_t">
        <Case condition="(((n .geq. duty_t_c_2) .and. (n .lt. duty_t_c_3)) .and. (M .geq. duty_t_c_4)) .and. (M .lt. duty_t_c_5)" value="duty_t_c"/>
        <Case condition="(((n .geq. duty_t_c_7) .and. (n .lt. duty_t_c_8)) .and. (M .geq. duty_t_c_9)) .and. (duty_t_c_10 .geq. M)" value="duty_t_c_6"/>
        <Case condition="(((n .geq. duty_t_c_12) .and. (n .lt. duty_t_c_13)) .and. (M .geq. duty_t_c_14)) .and. (M .lt. duty_t_c_15)" value="duty_t_c_11"/>
        <Case condition="(((n .geq. duty_t_c_17) .and. (n .lt. duty_t_c_18)) .and. (M .geq. duty_t_c_19)) .and. (duty_t_c_20 .geq. M)" value="duty_t_c_16"/>
        <Case condition="(((n .geq. duty_t_c_22) .and. (duty_t_c_23 .geq. n)) .and. (M .geq. duty_t_c_24)) .and. (M .lt. duty_t_c_25)" value="duty_t_c_21"/>
        <Case condition="(((n .geq. duty_t_c_27) .and. (duty_t_c_28 .geq. n)) .and. (M .geq. duty_t_c_29)) .and. (duty_t_c_30 .geq. M)" value="duty_t_c_26"/>
        <Case condition="1 .gt. 0" value="duty_t_c_31"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="crank_U" dimension="voltage" exposure="crank_U">
        <Case condition="t .eq. crank_U_c_2" value="crank_U_c"/>
        <Case condition="t .eq. crank_U_c_4" value="crank_U_c_3"/>
        <Case condition="t .eq. crank_U_c_6" value="crank_U_c_5"/>
        <Case condition="t .eq. crank_U_c_8" value="crank_U_c_7"/>
        <Case condition="t .eq. crank_U_c_10" value="crank_U_c_9"/>
        <Case condition="t .eq. crank_U_c_12" value="crank_U_c_11"/>
        <Case condition="1 .gt. 0" value="crank_U_c_13"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="load_dump_U" dimension="voltage" exposure="load_dump_U">
        <Case condition="t .lt. load_dump_U_c" value="U_A"/>
        <Case condition="t .lt. load_dump_t_r" value="U_A + (((load_dump_U_S - U_A) * t) / load_dump_t_r)"/>
        <Case condition="1 .gt. 0" value="U_A + ((load_dump_U_S - U_A) * exp(((-2.3) * (t - load_dump_t_r)) / load_dump_t_d))"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="pulse1_U" dimension="voltage" exposure="pulse1_U">
        <Case condition="((t / one_ms) .geq. 0) .and. ((t / one_ms) .lt. (pulse1_t_r / one_us))" value="(((pulse1_U_S / one_V) * (t / one_ms)) / (pulse1_t_r / one_us)) * one_V"/>
        <Case condition="(t / one_ms) .geq. (pulse1_t_r / one_us)" value="((pulse1_U_S / one_V) * exp(((-2.3) * ((t / one_ms) - (pulse1_t_r / one_us))) / (pulse1_t_d / one_ms))) * one_V"/>
        <Case condition="1 .gt. 0" value="0 * one_V"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="overvoltage_U" dimension="voltage" exposure="overvoltage_U">
        <Case condition="(t / one_ms) .lt. 0" value="(U_min / one_V) * one_V"/>
        <Case condition="(t / one_ms) .lt. (t_1 / one_ms)" value="(U_max / one_V) * one_V"/>
        <Case condition="(t / one_ms) .lt. ((t_1 / one_ms) + (t_2 / one_s))" value="(U_1 / one_V) * one_V"/>
        <Case condition="1 .gt. 0" value="(U_min / one_V) * one_V"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>
  <Component id="eop_ecu_1"
      type="eop_ecu"
      life="15 a"
      t_op="8000 h"
      mileage="300000 km"
      N_ign="54750"
      T_amb_lower="233.15 K"
      T_amb_upper="413.15 K"
      dT="343.15 K"
      T_grad="4 K_per_min"
      RH="65 percentRH"
      RH_test="93 percent"
      RH_test_min="90.21 percent"
      RH_test_max="95.79 percent"
      n_max="6000 rpm"
      M_max="2.5 Nm"
      p_oil_lower="0.5 bar"
      p_oil_upper="12 bar"
      p_burst="435 psi"
      L_p="55 dBA"
      ppm_0km="10 ppm"
      lambda_="50 FIT"
      Q_batt="70 Ah"
      E_life="960 kWh"
      a_shock="50 g"
      U_B="13.5 V"
      U_B_min="13.3 V"
      U_B_max="13.7 V"
      I_q_lower="0 uA"
      I_q_upper="100 uA"
      R_th="15 degC_per_W"
      U_A="14 V"
      load_dump_U_S="101 V"
      load_dump_t_r="10 ms"
      load_dump_t_d="400 ms"
      pulse1_U_S="-150 V"
      pulse1_t_r="1 us"
      pulse1_t_d="2 ms"
      U_min="16 V"
      U_1="17 V"
      U_max="18 V"
      U_max_min="18 V"
      U_max_max="18.72 V"
      t_1="400 ms"
      t_2="0.6 s"
      E_a="0.7 eV"
      k_B="8.617e-5 eV_per_K"
      T_test="423.15 K"/>
  <!--mpfoconv:1 {"add":{"value:life":{"Entry":["life",{"Quantity":[{"$":["component:life/life"]}],"meta":{"Meta":[],"description":"Service life"},"unit":{"$unit":["component:life/life"],"was":{"Unit":[[{"Factor":["calendar_year"]}]],"spelling":"a"},"sum":"44fe0938"}}]}},"drop":["component:life"],"sum":"12128fd3"}-->
  <!--mpfoconv:1 {"add":{"value:t_op":{"Entry":["t_op",{"Quantity":[{"$":["component:t_op/t_op"]}],"meta":{"Meta":[],"description":"Operating hours"},"unit":{"$unit":["component:t_op/t_op"],"was":{"unit":"hour"},"sum":"1ec3443d"}}]}},"drop":["component:t_op"],"sum":"ef4ce6be"}-->
  <!--mpfoconv:1 {"add":{"value:mileage":{"Entry":["mileage",{"Quantity":[{"$":["component:mileage/mileage"]}],"meta":{"Meta":[],"description":"Mileage"},"unit":{"$unit":["component:mileage/mileage"],"was":{"Unit":[[{"Factor":["metre"],"prefix":"kilo"}]]},"sum":"d51477c9"}}]}},"drop":["component:mileage"],"sum":"b00120bb"}-->
  <!--mpfoconv:1 {"add":{"value:N_ign":{"Entry":["N_ign",{"Quantity":[{"$":["component:N_ign/N_ign"]}],"meta":{"Meta":[],"description":"Ignition cycles"},"unit":{"$unit":["component:N_ign/N_ign"],"was":{"Unit":[[{"Factor":["dimensionless"]}]],"spelling":"cycles"},"sum":"426e2f7b"}}]}},"drop":["component:N_ign"],"sum":"d917fcd2"}-->
  <!--mpfoconv:1 {"add":{"value:T_amb":{"Entry":["T_amb",{"Interval":[{"Quantity":[{"$":["component:T_amb/T_amb_lower"],"was":["233.15","-40"],"factor":["1","273.15"]}],"unit":{"Unit":[[{"Factor":["celsius"]}]],"variant":"°C"}},{"Quantity":[{"$":["component:T_amb/T_amb_upper"],"was":["413.15","140"],"factor":["1","273.15"]}],"unit":{"Unit":[[{"Factor":["celsius"]}]],"variant":"°C"}}],"meta":{"Meta":[],"description":"Ambient temperature"}}]}},"drop":["component:T_amb"],"sum":"de0b9288"}-->
  <!--mpfoconv:1 {"add":{"value:dT":{"Entry":["dT",{"Quantity":[{"$":["component:dT/dT"],"was":["343.15","70"],"factor":["1","273.15"]}],"meta":{"Meta":[],"description":"Mean temperature swing per trip"},"unit":{"Unit":[[{"Factor":["celsius"]}]],"variant":"°C"}}]}},"drop":["component:dT"],"sum":"c8564c86"}-->
  <!--mpfoconv:1 {"add":{"value:T_grad":{"Entry":["T_grad",{"Quantity":[{"$":["component:T_grad/T_grad"]}],"meta":{"Meta":[],"description":"Temperature gradient"},"unit":{"$unit":["component:T_grad/T_grad"],"was":{"Unit":[[{"Factor":["kelvin"]},{"Factor":["minute"],"exponent":{"Number":["-1"]}}]]},"sum":"44cc27d0"}}]}},"drop":["component:T_grad"],"sum":"7f3fe7ef"}-->
  <!--mpfoconv:1 {"add":{"value:RH":{"Entry":["RH",{"Quantity":[{"$":["component:RH/RH"]}],"meta":{"Meta":[],"description":"Mean humidity while parked"},"unit":{"$unit":["component:RH/RH"],"was":{"Unit":[[{"Factor":["dimensionless"],"multiplier":{"Number":["0.01"]}}]],"spelling":"%RH"},"sum":"9200ffc1"}}]}},"drop":["component:RH"],"sum":"7e7973ef"}-->
  <!--mpfoconv:1 {"add":{"value:RH_test":{"Entry":["RH_test",{"Quantity":[{"$":["component:RH_test/RH_test"]}],"meta":{"Meta":[],"description":"Damp heat humidity"},"unit":{"$unit":["component:RH_test/RH_test","component:RH_test/RH_test_min","component:RH_test/RH_test_max"],"was":{"Unit":[[{"Factor":["dimensionless"],"multiplier":{"Number":["0.01"]}}]]},"sum":"9200ffc1"},"tolerance":{"Tolerance":[{"$bound":[[{"$":["component:RH_test/RH_test_min"]},{"$":["component:RH_test/RH_test"]},-1]],"relative":true,"was":{"Number":["0.03"]},"sum":"a56965bd"},{"$bound":[[{"$":["component:RH_test/RH_test_max"]},{"$":["component:RH_test/RH_test"]},1]],"relative":true,"was":{"Number":["0.03"]},"sum":"cc695584"}],"lower_relative":true,"upper_relative":true}}]}},"drop":["component:RH_test"],"sum":"061b0c3c"}-->
  <!--mpfoconv:1 {"add":{"value:n_max":{"Entry":["n_max",{"Quantity":[{"$":["component:n_max/n_max"]}],"meta":{"Meta":[],"description":"Maximum speed"},"unit":{"$unit":["component:n_max/n_max"],"was":{"Unit":[[{"Factor":["minute"],"exponent":{"Number":["-1"]}}]],"spelling":"rpm"},"sum":"b9082e8e"}}]}},"drop":["component:n_max"],"sum":"df29c05d"}-->
  <!--mpfoconv:1 {"add":{"value:M_max":{"Entry":["M_max",{"Quantity":[{"$":["component:M_max/M_max"]}],"meta":{"Meta":[],"description":"Maximum torque"},"unit":{"$unit":["component:M_max/M_max"],"was":{"Unit":[[{"Factor":["newton"]},{"Factor":["metre"]}]],"spelling":"Nm"},"sum":"9f8ed747"}}]}},"drop":["component:M_max"],"sum":"11f4dae5"}-->
  <!--mpfoconv:1 {"add":{"value:p_oil":{"Entry":["p_oil",{"Interval":[{"Quantity":[{"$":["component:p_oil/p_oil_lower"]}],"unit":{"$unit":["component:p_oil/p_oil_lower"],"was":{"unit":"bar"},"sum":"b360147f"}},{"Quantity":[{"$":["component:p_oil/p_oil_upper"]}],"unit":{"$unit":["component:p_oil/p_oil_upper"],"was":{"unit":"bar"},"sum":"b360147f"}}],"meta":{"Meta":[],"description":"Oil pressure"}}]}},"drop":["component:p_oil"],"sum":"eddb7680"}-->
  <!--mpfoconv:1 {"add":{"value:p_burst":{"Entry":["p_burst",{"Quantity":[{"$":["component:p_burst/p_burst"]}],"meta":{"Meta":[],"description":"Burst pressure"},"unit":{"$unit":["component:p_burst/p_burst"],"was":{"Unit":[[{"Factor":["pound_force"],"multiplier":{"Number":["144"]}},{"Factor":["foot"],"exponent":{"Number":["-2"]}}]],"spelling":"psi"},"sum":"2406a3c1"}}]}},"drop":["component:p_burst"],"sum":"e0ef9ef1"}-->
  <!--mpfoconv:1 {"add":{"value:L_p":{"Entry":["L_p",{"Quantity":[{"$":["component:L_p/L_p"]}],"meta":{"Meta":[],"description":"Noise at 1 m"},"unit":{"Unit":[[{"Factor":["dBA"]}]],"spelling":"dB(A)"}}]}},"drop":["component:L_p"],"sum":"f7debe95"}-->
  <!--mpfoconv:1 {"add":{"value:ppm_0km":{"Entry":["ppm_0km",{"Quantity":[{"$":["component:ppm_0km/ppm_0km"]}],"meta":{"Meta":[],"description":"0 km failure rate"},"unit":{"$unit":["component:ppm_0km/ppm_0km"],"was":{"Unit":[[{"Factor":["dimensionless"],"multiplier":{"Number":["1e-6"]}}]]},"sum":"540b1cc7"}}]}},"drop":["component:ppm_0km"],"sum":"cc740079"}-->
  <!--mpfoconv:1 {"add":{"value:lambda":{"Entry":["lambda",{"Quantity":[{"$":["component:lambda/lambda"]}],"meta":{"Meta":[],"description":"Failure rate"},"unit":{"$unit":["component:lambda/lambda"],"was":{"Unit":[[{"Factor":["hour"],"exponent":{"Number":["-1"]},"multiplier":{"Number":["1e-9"]}}]],"spelling":"FIT"},"sum":"693b2227"}}]}},"drop":["component:lambda"],"sum":"639023e0"}-->
  <!--mpfoconv:1 {"add":{"value:Q_batt":{"Entry":["Q_batt",{"Quantity":[{"$":["component:Q_batt/Q_batt"]}],"meta":{"Meta":[],"description":"Battery capacity"},"unit":{"$unit":["component:Q_batt/Q_batt"],"was":{"Unit":[[{"Factor":["ampere"]},{"Factor":["hour"]}]],"spelling":"Ah"},"sum":"be555250"}}]}},"drop":["component:Q_batt"],"sum":"1cdf5b0f"}-->
  <!--mpfoconv:1 {"add":{"value:E_life":{"Entry":["E_life",{"Quantity":[{"$":["component:E_life/E_life"]}],"meta":{"Meta":[],"description":"Energy throughput"},"unit":{"$unit":["component:E_life/E_life"],"was":{"Unit":[[{"Factor":["watt"],"prefix":"kilo"},{"Factor":["hour"]}]],"spelling":"kWh"},"sum":"67ce2e8d"}}]}},"drop":["component:E_life"],"sum":"a372eaff"}-->
  <!--mpfoconv:1 {"add":{"value:a_shock":{"Entry":["a_shock",{"Quantity":[{"$":["component:a_shock/a_shock"]}],"meta":{"Meta":[],"description":"Mechanical shock, half sine 6 ms"},"unit":{"$unit":["component:a_shock/a_shock"],"was":{"unit":"gram"},"sum":"111d5d7a"}}]}},"drop":["component:a_shock"],"sum":"95879457"}-->
  <!--mpfoconv:1 {"add":{"value:U_B":{"Entry":["U_B",{"Quantity":[{"$":["component:U_B/U_B"]}],"meta":{"Meta":[],"description":"Supply voltage"},"unit":{"$unit":["component:U_B/U_B","component:U_B/U_B_min","component:U_B/U_B_max"],"was":{"unit":"volt"},"sum":"8a71bb7c"},"tolerance":{"Tolerance":[{"$bound":[[{"$":["component:U_B/U_B_min"]},{"$":["component:U_B/U_B"]},-1]],"relative":false,"was":{"Number":["0.2"]},"sum":"4264ab7c"},{"$bound":[[{"$":["component:U_B/U_B_max"]},{"$":["component:U_B/U_B"]},1]],"relative":false,"was":{"Number":["0.2"]},"sum":"456d03a0"}]}}]}},"drop":["component:U_B"],"sum":"7a124a98"}-->
  <!--mpfoconv:1 {"add":{"value:I_q":{"Entry":["I_q",{"Interval":[{"Quantity":[{"$":["component:I_q/I_q_lower"]}],"unit":{"$unit":["component:I_q/I_q_lower"],"was":{"Unit":[[{"Factor":["ampere"],"prefix":"micro"}]],"variant":"µA"},"sum":"36111b4b"}},{"Quantity":[{"$":["component:I_q/I_q_upper"]}],"unit":{"$unit":["component:I_q/I_q_upper"],"was":{"Unit":[[{"Factor":["ampere"],"prefix":"micro"}]],"variant":"µA"},"sum":"36111b4b"}}],"meta":{"Meta":[],"description":"Quiescent current"}}]}},"drop":["component:I_q"],"sum":"96078df4"}-->
  <!--mpfoconv:1 {"add":{"value:R_th":{"Entry":["R_th",{"Quantity":[{"$":["component:R_th/R_th"]}],"meta":{"Meta":[],"description":"Thermal resistance"},"unit":{"$unit":["component:R_th/R_th"],"was":{"Unit":[[{"Factor":["celsius"]},{"Factor":["watt"],"exponent":{"Number":["-1"]}}]],"variant":"°C/W"},"sum":"a9d5cebe"}}]}},"drop":["component:R_th"],"sum":"5d21cdfb"}-->
  <!--mpfoconv:1 {"add":{"value:temperature":{"Entry":["temperature",{"Table":["share",{"$unit":["component:temperature/share"],"was":{"Unit":[[{"Factor":["dimensionless"],"multiplier":{"Number":["0.01"]}}]]},"sum":"9200ffc1"},{"Array":[[{"$":["component:temperature/share="]},{"$":["component:temperature/share=#2"]},{"$":["component:temperature/share=#4"]},{"$":["component:temperature/share=#6"]},{"$":["component:temperature/share=#8"]}]]}],"meta":{"Meta":[],"description":"Temperature spectrum"},"arguments":[{"Slot":["T"],"unit":{"Unit":[[{"Factor":["celsius"]}]],"variant":"°C"},"points":{"Array":[[{"$":["component:temperature/share=#1"],"was":["233.15","-40"],"factor":["1","273.15"]},{"$":["component:temperature/share=#3"],"was":["296.15","23"],"factor":["1","273.15"]},{"$":["component:temperature/share=#5"],"was":["358.15","85"],"factor":["1","273.15"]},{"$":["component:temperature/share=#7"],"was":["408.15","135"],"factor":["1","273.15"]},{"$":["component:temperature/share=#9"],"was":["413.15","140"],"factor":["1","273.15"]}]]}}]}]}},"drop":["component:temperature"],"sum":"1b33cf31"}-->
  <!--mpfoconv:1 {"add":{"value:histogram":{"Entry":["histogram",{"Table":["t",{"$unit":["component:histogram/t"],"was":{"unit":"hour"},"sum":"1ec3443d"},{"Array":[[{"$":["component:histogram/t="]},{"$":["component:histogram/t=#3"]},{"$":["component:histogram/t=#6"]},{"$":["component:histogram/t=#9"]},{"$":["component:histogram/t=#12"]},{"$":["component:histogram/t=#15"]}]]}],"meta":{"Meta":[],"description":"Hours in each junction temperature class"},"arguments":[{"Slot":["T_j"],"unit":{"Unit":[[{"Factor":["celsius"]}]],"variant":"°C"},"points":{"Array":[[{"Interval":[{"$":["component:histogram/t=#1"],"was":["233.15","-40"],"factor":["1","273.15"]},{"$":["component:histogram/t=#2"],"was":["273.15","0"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:histogram/t=#4"],"was":["273.15","0"],"factor":["1","273.15"]},{"$":["component:histogram/t=#5"],"was":["333.15","60"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:histogram/t=#7"],"was":["333.15","60"],"factor":["1","273.15"]},{"$":["component:histogram/t=#8"],"was":["383.15","110"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:histogram/t=#10"],"was":["383.15","110"],"factor":["1","273.15"]},{"$":["component:histogram/t=#11"],"was":["413.15","140"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:histogram/t=#13"],"was":["413.15","140"],"factor":["1","273.15"]},{"$":["component:histogram/t=#14"],"was":["423.15","150"],"factor":["1","273.15"]}],"upper_closed":false},{"Interval":[{"$":["component:histogram/t=#16"],"was":["423.15","150"],"factor":["1","273.15"]},{"$":["component:histogram/t=#17"],"was":["448.15","175"],"factor":["1","273.15"]}]}]]}}]}]}},"drop":["component:histogram"],"sum":"efeec650"}-->
  <!--mpfoconv:1 {"add":{"value:psd":{"Entry":["psd",{"Table":["PSD",{"$unit":["component:psd/PSD"],"was":{"Unit":[[{"Factor":[{"Unit":[[{"Factor":["metre"]},{"Factor":["second"],"exponent":{"Number":["-2"]}}]]}],"exponent":{"Number":["2"]}},{"Factor":["hertz"],"exponent":{"Number":["-1"]}}]],"variant":"(m/s²)²/Hz"},"sum":"e3d9113c"},{"Array":[[{"$":["component:psd/PSD="]},{"$":["component:psd/PSD=#2"]},{"$":["component:psd/PSD=#4"]},{"$":["component:psd/PSD=#6"]},{"$":["component:psd/PSD=#8"]}]]}],"meta":{"Meta":[],"description":"Random vibration, body mounted"},"arguments":[{"Slot":["f"],"unit":{"$unit":["component:psd/f"],"was":{"unit":"hertz"},"sum":"2f22ee7e"},"points":{"Array":[[{"$":["component:psd/PSD=#1"]},{"$":["component:psd/PSD=#3"]},{"$":["component:psd/PSD=#5"]},{"$":["component:psd/PSD=#7"]},{"$":["component:psd/PSD=#9"]}]]}}]}]}},"drop":["component:psd"],"sum":"4fe14048"}-->
  <!--mpfoconv:1 {"add":{"value:psd_g":{"Entry":["psd_g",{"Table":["PSD",{"$unit":["component:psd_g/PSD"],"was":{"Unit":[[{"Factor":["gram"],"exponent":{"Number":["2"]}},{"Factor":["hertz"],"exponent":{"Number":["-1"]}}]]},"sum":"e5f23040"},{"Array":[[{"$":["component:psd_g/PSD="]},{"$":["component:psd_g/PSD=#2"]},{"$":["component:psd_g/PSD=#4"]},{"$":["component:psd_g/PSD=#6"]},{"$":["component:psd_g/PSD=#8"]}]]}],"meta":{"Meta":[],"description":"Random vibration, US customer"},"arguments":[{"Slot":["f"],"unit":{"$unit":["component:psd_g/f"],"was":{"unit":"hertz"},"sum":"2f22ee7e"},"points":{"Array":[[{"$":["component:psd_g/PSD=#1"]},{"$":["component:psd_g/PSD=#3"]},{"$":["component:psd_g/PSD=#5"]},{"$":["component:psd_g/PSD=#7"]},{"$":["component:psd_g/PSD=#9"]}]]}}]}]}},"drop":["component:psd_g"],"sum":"2e2718a1"}-->
  <!--mpfoconv:1 {"add":{"value:duty":{"Entry":["duty",{"Table":["t",{"$unit":["component:duty/t"],"was":{"unit":"hour"},"sum":"1ec3443d"},{"Array":[[{"$":["component:duty/t="]},{"$":["component:duty/t=#5"]},{"$":["component:duty/t=#10"]},{"$":["component:duty/t=#15"]},{"$":["component:duty/t=#20"]},{"$":["component:duty/t=#25"]}]]}],"meta":{"Meta":[],"description":"Hours by speed and torque"},"arguments":[{"Slot":["n"],"unit":{"$unit":["component:duty/n"],"was":{"Unit":[[{"Factor":["minute"],"exponent":{"Number":["-1"]}}]],"spelling":"rpm"},"sum":"b9082e8e"},"points":{"Array":[[{"Interval":[{"$":["component:duty/t=#1"]},{"$":["component:duty/t=#2"]}],"upper_closed":false},{"Interval":[{"$":["component:duty/t=#6"]},{"$":["component:duty/t=#7"]}],"upper_closed":false},{"Interval":[{"$":["component:duty/t=#11"]},{"$":["component:duty/t=#12"]}],"upper_closed":false},{"Interval":[{"$":["component:duty/t=#16"]},{"$":["component:duty/t=#17"]}],"upper_closed":false},{"Interval":[{"$":["component:duty/t=#21"]},{"$":["component:duty/t=#22"]}]},{"Interval":[{"$":["component:duty/t=#26"]},{"$":["component:duty/t=#27"]}]}]]}},{"Slot":["M"],"unit":{"$unit":["component:duty/M"],"was":{"Unit":[[{"Factor":["newton"]},{"Factor":["metre"]}]],"spelling":"Nm"},"sum":"9f8ed747"},"points":{"Array":[[{"Interval":[{"$":["component:duty/t=#3"]},{"$":["component:duty/t=#4"]}],"upper_closed":false},{"Interval":[{"$":["component:duty/t=#8"]},{"$":["component:duty/t=#9"]}]},{"Interval":[{"$":["component:duty/t=#13"]},{"$":["component:duty/t=#14"]}],"upper_closed":false},{"Interval":[{"$":["component:duty/t=#18"]},{"$":["component:duty/t=#19"]}]},{"Interval":[{"$":["component:duty/t=#23"]},{"$":["component:duty/t=#24"]}],"upper_closed":false},{"Interval":[{"$":["component:duty/t=#28"]},{"$":["component:duty/t=#29"]}]}]]}}]}]}},"drop":["component:duty"],"sum":"3df097bb"}-->
  <!--mpfoconv:1 {"add":{"value:crank":{"Entry":["crank",{"Table":["U",{"$unit":["component:crank/U"],"was":{"unit":"volt"},"sum":"8a71bb7c"},{"Array":[[{"$":["component:crank/U="]},{"$":["component:crank/U=#2"]},{"$":["component:crank/U=#4"]},{"$":["component:crank/U=#6"]},{"$":["component:crank/U=#8"]},{"$":["component:crank/U=#10"]}]]}],"meta":{"Meta":[],"description":"Cold start, as break points"},"arguments":[{"Slot":["t"],"unit":{"$unit":["component:crank/t"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"},"points":{"Array":[[{"$":["component:crank/U=#1"]},{"$":["component:crank/U=#3"]},{"$":["component:crank/U=#5"]},{"$":["component:crank/U=#7"]},{"$":["component:crank/U=#9"]},{"$":["component:crank/U=#11"]}]]}}]}]}},"drop":["component:crank"],"sum":"ff71ba85"}-->
  <!--mpfoconv:1 {"add":{"value:load_dump":{"Entry":["load_dump",{"Function":[{"Template":["U",{"$right":["component:load_dump/U="],"set":{"0.1.1.unit":null}}],"unit":{"$unit":["component:load_dump/U"],"was":{"unit":"volt"},"sum":"8a71bb7c"},"arguments":[{"Slot":["t"],"unit":{"$unit":["component:load_dump/t"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}}],"parameters":[{"Slot":["U_A"],"unit":{"$unit":["component:load_dump/U_A"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["U_S"],"unit":{"$unit":["component:load_dump/U_S"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["t_r"],"unit":{"$unit":["component:load_dump/t_r"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}},{"Slot":["t_d"],"unit":{"$unit":["component:load_dump/t_d"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}}]}],"meta":{"Meta":[],"description":"Load dump, ISO 16750-2 test A"},"values":[{"Binding":["U_A",{"$":["component:load_dump/U_A"]}]},{"Binding":["U_S",{"$":["component:load_dump/U_S"]}]},{"Binding":["t_r",{"$":["component:load_dump/t_r"]}]},{"Binding":["t_d",{"$":["component:load_dump/t_d"]}]}]}]}},"drop":["component:load_dump"],"sum":"0e86b08c"}-->
  <!--mpfoconv:1 {"add":{"value:pulse1":{"Entry":["pulse1",{"Function":[{"Template":["U",{"$right":["component:pulse1/U="],"set":{"0.1.0":{"Apply":["leq"],"arguments":[{"$":["component:pulse1/U="]},{"Name":["t"]}]}}}],"unit":{"$unit":["component:pulse1/U"],"was":{"unit":"volt"},"sum":"8a71bb7c"},"arguments":[{"Slot":["t"],"unit":{"$unit":["component:pulse1/t"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}}],"parameters":[{"Slot":["U_S"],"unit":{"$unit":["component:pulse1/U_S"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["t_r"],"unit":{"$unit":["component:pulse1/t_r"],"was":{"Unit":[[{"Factor":["second"],"prefix":"micro"}]],"variant":"µs"},"sum":"580e224a"}},{"Slot":["t_d"],"unit":{"$unit":["component:pulse1/t_d"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}}]}],"meta":{"Meta":[],"description":"ISO 7637-2 pulse 1"},"values":[{"Binding":["U_S",{"$":["component:pulse1/U_S"]}]},{"Binding":["t_r",{"$":["component:pulse1/t_r"]}]},{"Binding":["t_d",{"$":["component:pulse1/t_d"]}]}]}]}},"drop":["component:pulse1"],"sum":"1f435e16"}-->
  <!--mpfoconv:1 {"add":{"value:overvoltage":{"Entry":["overvoltage",{"Function":[{"Template":["U",{"$right":["component:overvoltage/U="]}],"unit":{"$unit":["component:overvoltage/U"],"was":{"unit":"volt"},"sum":"8a71bb7c"},"arguments":[{"Slot":["t"],"unit":{"$unit":["component:overvoltage/t"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}}],"parameters":[{"Slot":["U_min"],"unit":{"$unit":["component:overvoltage/U_min"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["U_1"],"unit":{"$unit":["component:overvoltage/U_1"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["U_max"],"unit":{"$unit":["component:overvoltage/U_max","component:overvoltage/U_max_min","component:overvoltage/U_max_max"],"was":{"unit":"volt"},"sum":"8a71bb7c"}},{"Slot":["t_1"],"unit":{"$unit":["component:overvoltage/t_1"],"was":{"Unit":[[{"Factor":["second"],"prefix":"milli"}]]},"sum":"690a197a"}},{"Slot":["t_2"],"unit":{"$unit":["component:overvoltage/t_2"],"was":{"unit":"second"},"sum":"0d237ca8"}}]}],"meta":{"Meta":[],"description":"LV 124 E-02 transient overvoltage"},"values":[{"Binding":["U_min",{"$":["component:overvoltage/U_min"]}]},{"Binding":["U_1",{"$":["component:overvoltage/U_1"]}]},{"Binding":["U_max",{"Quantity":[{"$":["component:overvoltage/U_max"]}],"tolerance":{"Tolerance":[{"$bound":[[{"$":["component:overvoltage/U_max_min"]},{"$":["component:overvoltage/U_max"]},-1]],"relative":true,"was":{"Number":["0"]},"sum":"7a609578"},{"$bound":[[{"$":["component:overvoltage/U_max_max"]},{"$":["component:overvoltage/U_max"]},1]],"relative":true,"was":{"Number":["0.04"]},"sum":"4f4de7dc"}],"lower_relative":true,"upper_relative":true}}]},{"Binding":["t_1",{"$":["component:overvoltage/t_1"]}]},{"Binding":["t_2",{"$":["component:overvoltage/t_2"]}]}]}]}},"drop":["component:overvoltage"],"sum":"bcb770a8"}-->
  <!--mpfoconv:1 {"add":{"value:arrhenius":{"Entry":["arrhenius",{"Function":[{"Template":["AF",{"$right":["component:arrhenius/AF="],"set":{"0.1.0.1":{"Name":["T"]},"0.1.1.1":{"Name":["T_test"]}}}],"unit":{"$unit":["component:arrhenius/AF"],"was":{"Unit":[[{"Factor":["dimensionless"]}]],"variant":"1"},"sum":"426e2f7b"},"arguments":[{"Slot":["T"],"unit":{"Unit":[[{"Factor":["celsius"]}]],"variant":"°C"}}],"parameters":[{"Slot":["E_a"],"unit":{"$unit":["component:arrhenius/E_a"],"was":{"unit":"electronvolt"},"sum":"93877fe2"}},{"Slot":["k_B"],"unit":{"$unit":["component:arrhenius/k_B"],"was":{"Unit":[[{"Factor":["electronvolt"]},{"Factor":["kelvin"],"exponent":{"Number":["-1"]}}]]},"sum":"75e12f19"}},{"Slot":["T_test"],"unit":{"Unit":[[{"Factor":["celsius"]}]],"variant":"°C"}}]}],"meta":{"Meta":[],"description":"Acceleration factor against 150 °C"},"values":[{"Binding":["E_a",{"$":["component:arrhenius/E_a"]}]},{"Binding":["k_B",{"$":["component:arrhenius/k_B"]}]},{"Binding":["T_test",{"$":["component:arrhenius/T_test"],"was":["423.15","150"],"factor":["1","273.15"]}]}]}]}},"drop":["component:arrhenius"],"sum":"7369df9e"}-->
  <!--mpfoconv:1 {"set":{"":{"name":"eop_ecu"}},"sum":"0670c0a1"}-->
  <!--mpfoconv:1 {"omit":["dimension:time","dimension:length","dimension:temperature","dimension:temperature_per_time","dimension:per_time","dimension:energy","dimension:pressure","dimension:charge","dimension:mass","dimension:voltage","dimension:current","dimension:s3_K_per_kg_per_m2","dimension:m2_per_s3","dimension:kg2_s","dimension:kg_m2_per_s2_per_K","units:a","units:h","units:km","units:K","units:K_per_min","units:percentRH","units:percent","units:rpm","units:Nm","units:bar","units:psi","units:dBA","units:ppm","units:FIT","units:Ah","units:kWh","units:g","units:V","units:uA","units:degC_per_W","units:Hz","units:m_per_s2_2_per_Hz","units:gram2_per_Hz","units:ms","units:us","units:s","units:eV","units:eV_per_K"],"order":{"":["value:life","value:t_op","value:mileage","value:N_ign","value:T_amb","value:dT","value:T_grad","value:RH","value:RH_test","value:n_max","value:M_max","value:p_oil","value:p_burst","value:L_p","value:ppm_0km","value:lambda","value:Q_batt","value:E_life","value:a_shock","value:U_B","value:I_q","value:R_th","value:temperature","value:histogram","value:psd","value:psd_g","value:duty","value:crank","value:load_dump","value:pulse1","value:overvoltage","value:arrhenius"]}}-->
</Lems>
