mpfoconv: 1
dimensions:
  time: {t: 1}
units:
  ms: {dimension: time, power: -3}
types:
  decay:
    members:
    - {parameter: tau, dimension: time}
    - {parameter: x0, dimension: none}
    - {exposure: x, dimension: none}
    - dynamics:
      - {state: x, dimension: none, attributes: {exposure: x}}
      - {rate: x, value: (0.5 * x0 - x) / tau}
      - on_start:
        - {start: x, value: x0}
instances:
- {instance: c, element: decay, set: {tau: 10ms, x0: 2}}
