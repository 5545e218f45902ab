# A paper by regeneration points: a cold standby pair whose failed unit is inspected, then repaired or replaced.
title: Profit of a cold standby pair with inspection

parameters:
  lambda: {value: 0.01, unit: 1/h, about: failure rate of the working unit}
  p: {value: 0.7, about: probability that a failed unit can be repaired}
  T_I: {value: 2, unit: h, about: inspection time}
  T_R: {value: 10, unit: h, about: repair time}
  T_P: {value: 4, unit: h, about: replacement time}
  K_0: {value: 100, about: revenue per hour of up time}
  K_1: {value: 40, about: cost per hour of the crew's work}
  K_2: {value: 250, about: cost of a call-out}

# Leave a law empty for formulas that hold for any law.
laws:
  G_I: fixed(T_I)
  G_R: fixed(T_R)
  G_P: fixed(T_P)

models:
  plant:
    kind: semi-markov
    # In states 1, 2 and 3 a unit is inspected, repaired or replaced. In 4, 5 and 6 the other has failed too.
    transitions:
      - {from: 0, to: 1, rate: lambda}
      - {from: 1, to: 4, rate: lambda}
      - {from: 2, to: 5, rate: lambda}
      - {from: 3, to: 6, rate: lambda}
      - {from: 1, to: 2, after: G_I, clock: inspection, probability: p}
      - {from: 1, to: 3, after: G_I, clock: inspection, probability: 1 - p}
      - {from: 4, to: 5, after: G_I, clock: inspection, probability: p}
      - {from: 4, to: 6, after: G_I, clock: inspection, probability: 1 - p}
      - {from: 2, to: 0, after: G_R, clock: repair}
      - {from: 5, to: 1, after: G_R, clock: repair}
      - {from: 3, to: 0, after: G_P, clock: replacement}
      - {from: 6, to: 1, after: G_P, clock: replacement}
    down: [4, 5, 6]
    rewards:
      busy:
        - {in: [1, 2, 3, 4, 5, 6], rate: 1}
      visits:
        - {from: 0, to: 1, each: 1}

define:
  profit: K_0*plant.availability - K_1*plant.reward(busy) - K_2*plant.reward(visits)

abstract: >-
  Two like units form a cold standby pair with one crew. A failed unit is inspected, and then repaired or replaced.
  The mean time to failure, the availability, the crew's busy time and its call-outs are derived by regeneration
  points. At the given values the availability is {{plant.availability}} and the profit is {{profit | 4 | number}} an hour.

report:
  content:
    - heading: The system
    - text: >-
        One unit works while the other waits and cannot fail. In state 0 both are sound. In states 1, 2 and 3 one unit
        is being inspected, repaired or replaced. States 4, 5 and 6 are the same with the other unit failed too; the
        work in hand goes on, and that unit waits for the crew.
    - notation
    - {model: plant}
    - heading: Mean time to failure
    - derive: plant.mttf
    - heading: Availability
    - derive: plant.availability
    - heading: The crew's work
    - text: The crew is busy in every state but 0, and is called out whenever the system leaves that state.
    - derive: [plant.reward(busy), plant.reward(visits)]
    - heading: Profit
    - text: >-
        With the availability $A$, the busy share $B$ and the rate of call-outs $V$, the profit per hour is
        $K_0 A - K_1 B - K_2 V$. [@profit] shows how it falls as failures become more frequent, and [@shares] what
        it costs to repair more units rather than replace them.
    - plot: {Profit: profit}
      vary: {lambda: [0.001, 0.05]}
      for: {T_R: [5, 10, 20]}
      x_scale: linear
      y_label: Profit per hour
      id: profit
      caption: Profit against the failure rate
    - table: {MTTF: plant.mttf, Availability: plant.availability, Profit: profit}
      vary: {p: [0, 0.3, 0.7, 1]}
      id: shares
      caption: The effect of the share of units that are repaired
