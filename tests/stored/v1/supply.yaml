mpfoconv: 1
name: body_controller
description: Supply and climate loads of a 12 V body controller
values:
  U_B:
    value: 13.5 V +0.5/-0.3
    description: Supply voltage with the engine running
  R1:
    value: 4.7 kohm ± 5%
    description: Pull-up resistor of the wake-up input
  T_amb:
    value: "[-40, 125] degC"
    description: Ambient temperature
  crank:
    description: Supply voltage during a cold start
    function: U
    unit: V
    arguments: {t: ms}
    parameters:
      U_B: 12 V
      U_dip: 4.5 V
      t_dip: 20 ms
      t_rise: 80 ms
    body: U_dip if 0 <= t < t_dip else U_dip + (U_B - U_dip) * (t - t_dip) / t_rise if t_dip <= t < t_dip + t_rise else U_B
  climate:
    description: Operating hours at each ambient temperature
    table: t_op
    unit: h
    values: [480, 1600, 5200, 640, 80]
    arguments:
      T: {unit: degC, at: ["[-40, 0)", "[0, 40)", "[40, 85)", "[85, 105)", "[105, 125]"]}
