mpfoconv: 1
name: membrane
units:
  ms: ms
  mV: mV
  per_ms: 1/ms
  per_mV_ms: 1/mV/ms
  uF_per_cm2: uF/cm^2
  mS_per_cm2: mS/cm^2
  uA_per_cm2: uA/cm^2
components:
  cell:
    variables:
      time: {unit: ms, private: out}
      V: {value: -65 mV, private: out}
      C_m: 1.0 uF_per_cm2
      i_stim: uA_per_cm2
      i_Na: {unit: uA_per_cm2, private: in}
      i_K: {unit: uA_per_cm2, private: in}
      g_L: 0.3 mS_per_cm2
      E_L: -54.4 mV
    equations:
    - i_stim = 20 [uA_per_cm2] if time >= 5 [ms] and time < 5.5 [ms] else 0 [uA_per_cm2]
    - diff(V, time) = (i_stim - i_Na - i_K - g_L * (V - E_L)) / C_m
  sodium:
    variables:
      time: {unit: ms, public: in}
      V: {unit: mV, public: in}
      i_Na: {unit: uA_per_cm2, public: out}
      g_Na: 120 mS_per_cm2
      E_Na: 50 mV
      m: 0.053
      h: 0.596
      alpha_m: per_ms
      beta_m: per_ms
      alpha_h: per_ms
      beta_h: per_ms
    equations:
    - i_Na = g_Na * m^3 * h * (V - E_Na)
    - alpha_m = 0.1 [per_mV_ms] * (V + 40 [mV]) / (1 - exp(-(V + 40 [mV]) / 10 [mV]))
    - beta_m = 4 [per_ms] * exp(-(V + 65 [mV]) / 18 [mV])
    - alpha_h = 0.07 [per_ms] * exp(-(V + 65 [mV]) / 20 [mV])
    - beta_h = 1 [per_ms] / (1 + exp(-(V + 35 [mV]) / 10 [mV]))
    - diff(m, time) = alpha_m * (1 - m) - beta_m * m
    - diff(h, time) = alpha_h * (1 - h) - beta_h * h
  potassium:
    variables:
      time: {unit: ms, public: in}
      V: {unit: mV, public: in}
      i_K: {unit: uA_per_cm2, public: out}
      g_K: 36 mS_per_cm2
      E_K: -77 mV
      'n': 0.318
      alpha_n: per_ms
      beta_n: per_ms
    equations:
    - i_K = g_K * n^4 * (V - E_K)
    - alpha_n = 0.01 [per_mV_ms] * (V + 55 [mV]) / (1 - exp(-(V + 55 [mV]) / 10 [mV]))
    - beta_n = 0.125 [per_ms] * exp(-(V + 65 [mV]) / 80 [mV])
    - diff(n, time) = alpha_n * (1 - n) - beta_n * n
groups:
- relationships: [encapsulation]
  components:
  - component: cell
    children:
    - sodium
    - potassium
connections:
- between: [cell, sodium]
  variables: [time, V, i_Na]
- between: [cell, potassium]
  variables: [time, V, i_K]
foreign:
- cellml: |-
    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/">
        <rdf:Description rdf:about="#membrane">
          <dc:title>A squid axon membrane</dc:title>
          <dc:description>The equations of Hodgkin and Huxley (1952), with the rest at -65 mV and one stimulus.</dc:description>
        </rdf:Description>
      </rdf:RDF>
- cellml: <!-- Each gate opens at the rate alpha and closes at the rate beta. -->
order: foreign, units 7, components, foreign, components 2, groups, connections 2
markup: cellml
attributes: {'cmeta:id': membrane}
