mpfoconv: 1
name: eop_ecu
description: Mission profile of an electric oil pump ECU, gearbox mounted
values:
  life: {value: 15 a, description: Service life}
  t_op: {value: 8000 h, description: Operating hours}
  mileage: {value: 300000 km, description: Mileage}
  N_ign: {value: 54750 cycles, description: Ignition cycles}
  T_amb: {value: '[-40, 140] °C', description: Ambient temperature}
  dT: {value: 70 °C, description: Mean temperature swing per trip}
  T_grad: {value: 4 K/min, description: Temperature gradient}
  RH: {value: 65 %RH, description: Mean humidity while parked}
  RH_test: {value: 93 % ± 3% rel, description: Damp heat humidity}
  n_max: {value: 6000 rpm, description: Maximum speed}
  M_max: {value: 2.5 Nm, description: Maximum torque}
  p_oil: {value: '[0.5, 12] bar', description: Oil pressure}
  p_burst: {value: 435 psi, description: Burst pressure}
  L_p: {value: 55 dB(A), description: Noise at 1 m}
  ppm_0km: {value: 10 ppm, description: 0 km failure rate}
  lambda: {value: 50 FIT, description: Failure rate}
  Q_batt: {value: 70 Ah, description: Battery capacity}
  E_life: {value: 960 kWh, description: Energy throughput}
  a_shock: {value: 50 gram, description: 'Mechanical shock, half sine 6 ms'}
  U_B: {value: 13.5 V ± 0.2, description: Supply voltage}
  I_q: {value: '[0, 100] µA', description: Quiescent current}
  R_th: {value: 15 °C/W, description: Thermal resistance}
  temperature:
    table: share
    unit: '%'
    values: [6, 20, 65, 8, 1]
    arguments:
      T: {unit: °C, at: [-40, 23, 85, 135, 140]}
    description: Temperature spectrum
  histogram:
    table: t
    unit: h
    values: [480, 1600, 5200, 640, 79, 1]
    arguments:
      T_j:
        unit: °C
        at: ['[-40, 0)', '[0, 60)', '[60, 110)', '[110, 140)', '[140, 150)', '[150, 175]']
    description: Hours in each junction temperature class
  psd:
    table: PSD
    unit: (m/s²)²/Hz
    values: [20, 6.5, 0.25, 0.25, 0.14]
    arguments:
      f: {unit: Hz, at: [10, 55, 180, 300, 1000]}
    description: Random vibration, body mounted
  psd_g:
    table: PSD
    unit: gram^2/Hz
    values: [0.208, 0.0677, 0.0026, 0.0026, 0.00146]
    arguments:
      f: {unit: Hz, at: [10, 55, 180, 300, 1000]}
    description: Random vibration, US customer
  duty:
    table: t
    unit: h
    values:
    - [2000, 1000]
    - [3000, 1200]
    - [600, 200]
    arguments:
      'n': {unit: rpm, at: ['[0, 2000)', '[2000, 4000)', '[4000, 6000]']}
      M: {unit: Nm, at: ['[0, 1)', '[1, 2.5]']}
    description: Hours by speed and torque
  crank:
    table: U
    unit: V
    values: [11, 4.5, 4.5, 6.5, 6.5, 11]
    arguments:
      t: {unit: ms, at: [0, 1, 20, 70, 10070, 10170]}
    description: Cold start, as break points
  load_dump:
    function: U
    unit: V
    arguments:
      t: ms
    parameters:
      U_A: 14 V
      U_S: 101 V
      t_r: 10 ms
      t_d: 400 ms
    body: U_A if t < 0 else U_A + (U_S - U_A) * t / t_r if t < t_r else U_A + (U_S - U_A) * exp(-2.3 * (t - t_r) / t_d)
    description: Load dump, ISO 16750-2 test A
  pulse1:
    function: U
    unit: V
    arguments:
      t: ms
    parameters:
      U_S: -150 V
      t_r: 1 µs
      t_d: 2 ms
    body: U_S * t / t_r if 0 <= t and t < t_r else U_S * exp(-2.3 * (t - t_r) / t_d) if t >= t_r else 0
    description: ISO 7637-2 pulse 1
  overvoltage:
    function: U
    unit: V
    arguments:
      t: ms
    parameters:
      U_min: 16 V
      U_1: 17 V
      U_max: 18 V +4%/-0%
      t_1: 400 ms
      t_2: 0.6 s
    body: U_min if t < 0 else U_max if t < t_1 else U_1 if t < t_1 + t_2 else U_min
    description: LV 124 E-02 transient overvoltage
  arrhenius:
    function: AF
    unit: 1
    arguments:
      T: °C
    parameters:
      E_a: 0.7 eV
      k_B: 8.617e-5 eV/K
      T_test: 150 °C
    body: exp(E_a / k_B * (1 / T - 1 / T_test))
    description: Acceleration factor against 150 °C
