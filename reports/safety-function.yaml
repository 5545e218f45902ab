# A safety function: two of three pressure sensors, a logic solver, and one of two shut-off valves.
# Every value is illustrative. None comes from field data or from a supplier.
title: Verifying the SIL of an overpressure trip
time_unit: h

parameters:
  lambda_s: {value: 600, unit: FIT, about: rate of hidden failures of a sensor}
  lambda_l: {value: 10, unit: FIT, about: rate of hidden failures of the logic solver}
  lambda_d: {value: 900, unit: FIT, about: rate of detected failures of the logic solver}
  lambda_v: {value: 2500, unit: FIT, about: rate of hidden failures of a valve}
  beta_s: {value: 0.05, about: share of the failures of the sensors with a common cause}
  beta_v: {value: 0.1, about: share of the failures of the valves with a common cause}
  mu: {value: 0.125, unit: 1/h, about: repair rate of the logic solver}
  T: {value: 8760, unit: h, about: period of the proof test}
  T_p: {value: 2190, unit: h, about: period of the partial stroke test}
  E: {value: 0.6, about: share of the failures of a valve that a partial stroke finds}

models:
  sensors:
    kind: system
    components:
      sensor: {hidden: lambda_s, test: T, count: 3, need: 2}
    common_cause: [{members: sensor, beta: beta_s}]
    up: sensor
  logic:
    kind: system
    components:
      solver: {hidden: lambda_l, failure: lambda_d, repair: mu, test: T}
    up: solver
  valves:
    kind: system
    components:
      valve: {hidden: lambda_v, test: T, count: 2}
    common_cause: [{members: valve, beta: beta_v}]
    up: valve
  stroked_valves:
    kind: system
    components:
      valve: {hidden: lambda_v, test: T, partial_test: T_p, partial_share: E, count: 2}
    common_cause: [{members: valve, beta: beta_v}]
    up: valve
  yearly:
    kind: system
    components: {sensing: {model: sensors}, deciding: {model: logic}, closing: {model: valves}}
    up: sensing and deciding and closing
  stroked:
    kind: system
    components: {sensing: {model: sensors}, deciding: {model: logic}, closing: {model: stroked_valves}}
    up: sensing and deciding and closing

requirements:
  integrity:
    about: The trip against SIL 3 at a low demand
    require: option.unavailability < SIL 3
    options: [yearly, stroked]

abstract: >-
  With a yearly proof test alone, the trip has a PFDavg of {{yearly.unavailability | 3}}. A quarterly partial stroke of
  the valves brings that to {{stroked.unavailability | 3}}. All rates are illustrative.

report:
  content:
    - heading: The function
    - text: >-
        The trip works while its sensors, its logic solver and its valves all do. Its long-run unavailability is the
        mean probability of failure on demand, PFDavg. [@symbols] lists the data.
    - {notation: true, id: symbols}
    - heading: Sensors
    - {derive: sensors.unavailability, detail: brief}
    - text: For small rates and a small common-cause share, this is the familiar
    - {equation: "leading(sensors.unavailability, lambda_s, beta_s)", show: both}
    - heading: Logic solver
    - derive: logic.unavailability
    - text: To first order in the failure rates,
    - {equation: "leading(logic.unavailability, lambda_l, lambda_d)", show: both}
    - heading: Valves
    - {derive: stroked_valves.unavailability, detail: brief}
    - text: Without the partial stroke the valves have {{valves.unavailability}}.
    - heading: The whole function
    - text: >-
        The three parts are tested together, so they are at their worst together. The mean is therefore taken of the
        whole, and is not put together from the means of the parts.
    - requirements: integrity
