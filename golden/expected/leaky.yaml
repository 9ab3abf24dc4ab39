mpfoconv: 1
description: A leaky integrate-and-fire neuron
dimensions:
  time: {t: 1}
  voltage: {m: 1, l: 2, t: -3, i: -1}
units:
  ms: {dimension: time, power: -3}
  mV: {dimension: voltage, power: -3}
types:
  leaky:
    description: Relaxes towards its drive, and resets at the threshold
    members:
    - {parameter: tau, dimension: time, description: Membrane time constant}
    - parameter: v_drive
      dimension: voltage
      description: Potential that the input drives towards
    - parameter: v_reset
      dimension: voltage
      description: Potential after a spike
    - {parameter: v_threshold, dimension: voltage, description: Firing threshold}
    - {exposure: v, dimension: voltage}
    - dynamics:
      - {state: v, dimension: voltage, attributes: {exposure: v}}
      - {rate: v, value: (v_drive - v) / tau}
      - on_start:
        - {start: v, value: v_reset}
      - {when: v .gt. v_threshold, set: {v: v_reset}}
instances:
- instance: neuron
  type: leaky
  set: {tau: 20ms, v_drive: -45mV, v_reset: -70mV, v_threshold: -50mV}
