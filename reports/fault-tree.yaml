# A fault tree with a repeated event, a vote and a common cause.
title: Loss of cooling

# Probabilities of failure on demand.
parameters:
  q_pump: {value: 0.02, about: a pump fails to start}
  q_valve: {value: 0.001, about: a valve stays shut}
  q_sensor: {value: 0.01, about: a sensor misses the demand}
  q_power: {value: 0.0002, about: the supply is lost}
  beta: {value: 0.05, about: share of pump failures that take both pumps}

models:
  cooling:
    kind: system
    components:
      pump_a: {fails: q_pump}
      pump_b: {fails: q_pump}
      valve_a: {fails: q_valve}
      valve_b: {fails: q_valve}
      sensor: {fails: q_sensor, count: 3, need: 2} # two of three must agree
      power: {fails: q_power}
    # Under `down` and `gates`, a name means "has failed". Both trains share the power.
    gates:
      train_a: pump_a or valve_a or power
      train_b: pump_b or valve_b or power
    down: sensor or (train_a and train_b)
    common_cause:
      - {members: [pump_a, pump_b], beta: beta}
