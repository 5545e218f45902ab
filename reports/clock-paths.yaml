# Structural reliability of a clock network, by paths. The paper's figure is lost, so the network and values are our own.
title: "Paths in a clock network: derivation and audit"

parameters:
  p: {value: 0.999, about: availability of a link}
  lambda: {value: 1e-4, unit: 1/h, about: rate at which a locked clock falls into holdover}
  nu: {value: 2, unit: 1/h, about: rate at which a clock in holdover locks again}
  delta: {value: 0.04, unit: 1/h, about: rate at which a clock in holdover drifts out of tolerance}
  mu: {value: 0.25, unit: 1/h, about: repair rate of a failed clock}

define:
  a: clock.availability
  # The three paths from the primary clock to SEC2, without that clock itself.
  P_1: p^3*a^2  # e1, SSU1, e3, SEC1, e5
  P_2: p^2*a    # e2, SSU2, e6
  P_3: p^3*a^2  # e2, SSU2, e4, SEC1, e5

models:
  clock:
    kind: chain
    about: One clock
    transitions:
      - {from: locked, to: holdover, rate: lambda}
      - {from: holdover, to: locked, rate: nu}
      - {from: holdover, to: failed, rate: delta}
      - {from: failed, to: locked, rate: mu}
    down: [failed]

  # A primary clock (PRC), taken as perfect, feeds two secondary units (SSU), and they feed two equipment clocks (SEC).
  main:
    kind: network
    about: The main route alone
    links:
      e1: &e1 {from: PRC, to: SSU1, works: p}
      e3: &e3 {from: SSU1, to: SEC1, works: p}
      e5: &e5 {from: SEC1, to: SEC2, works: p}
    nodes: {SSU1: {model: clock}, SEC1: {model: clock}, SEC2: {model: clock}}
    sources: [PRC]
    sinks: [SEC2]
  reserve:
    kind: network
    about: The reserve route alone
    links:
      e2: &e2 {from: PRC, to: SSU2, works: p}
      e6: &e6 {from: SSU2, to: SEC2, works: p}
    nodes: {SSU2: {model: clock}, SEC2: {model: clock}}
    sources: [PRC]
    sinks: [SEC2]
  disjoint:
    kind: network
    about: Two routes that share nothing
    links: {e1: *e1, e2: *e2, e3: *e3, e5: *e5, e6: *e6}
    nodes: &clocks {SSU1: {model: clock}, SSU2: {model: clock}, SEC1: {model: clock}, SEC2: {model: clock}}
    sources: [PRC]
    sinks: [SEC2]
  meshed:
    kind: network
    about: Three routes that overlap
    links: {e1: *e1, e2: *e2, e3: *e3, e4: {from: SSU2, to: SEC1, works: p}, e5: *e5, e6: *e6}
    nodes: *clocks
    sources: [PRC]
    sinks: [SEC2]

# The paper's text is badly garbled; its formulas are as transcribed, and applied to our network.
claims:
  eq1:
    source: &paper Telecom IT 8(4), 2020
    equation: 1
    note: For paths that share nothing. The receiving clock is in series with them all.
    of: disjoint.availability
    equals: a*(1 - (1 - P_1)*(1 - P_2))
  eq1_overlapping:
    source: *paper
    equation: 1
    note: The same rule where paths overlap, which the paper rightly warns against.
    expect: fails
    of: meshed.availability
    equals: a*(1 - (1 - P_1)*(1 - P_2)*(1 - P_3))
  eq1_overestimates:
    note: Where paths overlap, (1) errs on the unsafe side.
    holds: a*(1 - (1 - P_1)*(1 - P_2)*(1 - P_3)) >= meshed.availability
  eq2:
    source: *paper
    equation: 2
    note: Inclusion-exclusion. In each joint term a later path counts only the elements that the earlier ones lack.
    of: meshed.availability
    equals: a*(P_1 + P_2 + P_3 - P_12 - P_13 - P_23 + P_123)
    where: {P_12: P_1*P_2, P_13: P_1*p^2*a, P_23: P_2*p^2*a, P_123: P_1*P_2*p}
  norm:
    source: *paper
    note: The paper's norm, at our values. Either route alone misses it, and the two together meet it.
    at: {}
    holds: main.availability < 0.9999 and reserve.availability < 0.9999 and disjoint.availability >= 0.9999
  route:
    note: Of the two routes, the one with fewer elements is the better choice at any values.
    holds: reserve.availability > main.availability

abstract: >-
  A clock signal reaches a node over several paths. Treating them as independent is exact only if they share nothing.
  For a small network whose clocks are Markov chains, we show the expansion that counts a shared link once, measure
  what the simple formula overstates, and choose routes that meet a norm for availability. The overlapping routes
  give {{meshed.availability}}.

comparisons:
  routes:
    about: Routes by unavailability, against the availability of a link
    options:
      main: main.unavailability
      reserve: reserve.unavailability
      disjoint: disjoint.unavailability
      meshed: meshed.unavailability
    better: lower
    vary: {p: [0.99, 0.99999]}

requirements:
  target:
    about: The routes against the norm
    require: option.availability >= 0.9999
    options: [main, reserve, disjoint, meshed]
    find: {p: [0.9, 1]}

report:
  sources:
    paper: An article on the structural reliability of clock networks in Telecom IT, vol. 8, no. 4, 2020. In Russian.
  content:
    - heading: The network
    - text: >-
        A primary reference clock (PRC), taken as perfect, feeds two secondary units (SSU), and they feed two equipment
        clocks (SEC). The figure of [@paper] is lost, so the network is our own, of the kind that it describes, and so
        are the values in [@symbols]. We ask whether the last clock, SEC2, works and has a signal.
    - {notation: true, id: symbols}

    - heading: One clock
    - text: >-
        A clock is locked to its input, or holds its frequency for a time without it, or has failed. Its availability
        $a$ enters the network as that of a node.
    - derive: clock.availability

    - heading: Paths that share nothing
    - text: >-
        The main route and the reserve route meet only in SEC2. Apart from that clock they are independent, so the
        paper's formula (1), one minus the product of the paths' failure probabilities, is exact.
    - {derive: disjoint.availability, detail: brief}

    - heading: Paths that overlap
    - text: A link from SSU2 to SEC1 adds a third path, which shares elements with both others.
    - derive: meshed.availability
    - text: >-
        With the common clock SEC2 taken out, formula (1) gives {{a*(1 - (1 - P_1)*(1 - P_2)*(1 - P_3))}}. That is too
        high by {{a*(1 - (1 - P_1)*(1 - P_2)*(1 - P_3)) - meshed.availability | 3}}, or
        {{(a*(1 - (1 - P_1)*(1 - P_2)*(1 - P_3)) - meshed.availability)/meshed.unavailability | percent | 2}} of the
        unavailability.
    - importance: meshed

    - heading: Choosing a route
    - requirements: target
    - comparison: routes

    - heading: Audit of the paper
    - text: >-
        The extracted text of [@paper] is badly garbled. Its formulas are as transcribed, and are applied to our
        network.
    - audit: all
