mpfoconv: 1
name: binding
units:
  L2_per_mmol2_per_s: L^2/millimole^2/s
  per_s: 1/s
  mmol_per_L: millimole/L
  mmol: mmol
networks:
  binding:
    level: 3.1
    units: {time: s, substance: mmol, extent: mmol, volume: L}
    functions:
      saturation(c, half): c / (half + c)
    compartments:
      cell: 0.5
    species:
      A: {compartment: cell, concentration: 2}
      B: {compartment: cell, amount: 3, description: Ligand}
      C: {compartment: cell, concentration: 0}
    parameters:
      k_on: 0.1 L2_per_mmol2_per_s
      k_off: 0.02 per_s
      K: 1 mmol_per_L
      occupied: {unit: dimensionless}
    rules:
    - occupied = saturation(C, K)
    reactions:
      association: {reaction: A + 2 B <-> C, rate: cell * (k_on * A * B^2 - k_off * C)}
      loss: {reaction: C ->, rate: cell * k * C, parameters: {k: 0.01 per_s}}
    events:
    - when: time >= 60
      set:
        A: A + 1
