# A design study: which uninterruptible power supply should a data hall get?
# Every value is illustrative. None comes from field data or from a supplier.
# The grid and the generators are the same for all three structures, so they are left out.
title: Choosing the power supply of a data hall
time_unit: h

parameters:
  lambda_m: {value: 12000, unit: FIT, about: failure rate of a UPS module}
  lambda_b: {value: 0.004, unit: per year, about: failure rate of a bus with its switchgear}
  T_m: {value: 24, unit: h, about: mean time to replace a module}
  T_b: {value: 12, unit: h, about: mean time to repair a bus}
  T_s: {value: 60, unit: min, about: mean time to switch over by hand}
  c: {value: 0.99, about: probability that the automatic transfer succeeds}
  N: {value: 4, about: modules that the load needs}
  M: {value: 1, about: spare modules}
  C_m: {value: 45000, unit: EUR, about: price of a module}
  C_b: {value: 60000, unit: EUR, about: price of a bus}
  C_s: {value: 30000, unit: EUR, about: price of a transfer switch}

models:
  parallel:
    kind: system
    about: Parallel modules on one bus
    components:
      module: {count: N + M, need: N, failure: lambda_m, repair: 1/T_m}
      bus: {failure: lambda_b, repair: 1/T_b}
    up: module and bus
  # Each module feeds its own part of the load, so there is no common bus. A switch moves that part to a spare.
  reserve:
    kind: system
    about: Separate modules with a switched reserve
    components:
      module: {count: N + M, need: N, failure: lambda_m, repair: 1/T_m, coverage: c, recovery: 1/T_s}
    up: module
  # Each side can carry the whole load, and has no spare of its own.
  dual:
    kind: system
    about: Two independent sides
    components:
      left: {count: N, need: N, failure: lambda_m, repair: 1/T_m}
      left_bus: {failure: lambda_b, repair: 1/T_b}
      right: {count: N, need: N, failure: lambda_m, repair: 1/T_m}
      right_bus: {failure: lambda_b, repair: 1/T_b}
    up: (left and left_bus) or (right and right_bus)

requirements:
  choice:
    about: The cheapest structure that meets both requirements
    require: &goals
      downtime: option.unavailability <= 1 min/year
      life: option.mttf >= 150 years
    options:
      parallel: {cost: (N + M)*C_m + C_b}
      reserve: {cost: (N + M)*C_m + N*C_s}
      dual: {cost: 2*(N*C_m + C_b)}
  service:
    about: How long the replacement of a module may take
    require: *goals
    options: [reserve, dual]
    find: {T_m: [1, 168]}
  transfer:
    about: How dependable the automatic transfer must be
    require: *goals
    options: [reserve]
    find: {c: [0.9, 1]}
  spares:
    about: Spares for a remote site, where a replacement takes a week
    require: *goals
    options: [parallel, reserve]
    at: {T_m: 1 week}
    find: {M: [0, 4]}

comparisons:
  repair:
    about: Unavailability against the time to replace a module
    options: &downtime
      parallel: parallel.unavailability
      reserve: reserve.unavailability
      dual: dual.unavailability
    better: lower
    vary: {T_m: [1, 168]}
  regions:
    about: The structure with the least downtime
    options: *downtime
    better: lower
    vary: {T_m: [4, 168], c: [0.8, 1]}

abstract: >-
  Of three structures for the uninterruptible power supply of a data hall, the one called {{choice.best}} is the cheapest
  that meets the limits on downtime and on the mean time to an outage. All rates and prices are illustrative.

report:
  content:
    - heading: Recommendation
    - text: >-
        Build the structure called {{choice.best}}. At {{choice.best.cost}} it is the cheapest that meets both
        requirements. It is down for {{choice.best.downtime.value | downtime}} a year, where
        {{choice.best.downtime.bound | downtime}} is allowed. Its mean time to an outage is
        {{choice.best.life.value | in years | 3}}, where {{choice.best.life.bound | in years}} is required.


        The reserve structure qualifies only while two conditions hold, and the contracts should secure them:
    - list:
        - >-
          A failed module is replaced within {{service.reserve.threshold | 4}} on average. This study assumes
          {{T_m}}.
        - >-
          The automatic transfer succeeds with a probability of at least {{transfer.reserve.threshold | 5}}. This study
          assumes {{c}}.
    - text: >-
        If the transfer is in doubt, two independent sides cost {{choice.dual.cost}} and need none, though their modules
        must be replaced within {{service.dual.threshold | 3}}. [@decision] gives the evidence, and [@margins] the
        conditions.

    - heading: The candidates
    - text: >-
        The load needs {{N}} modules. The grid and the generators are the same in every case, so they are left out.
        [@symbols] lists the data.
    - {notation: true, id: symbols}
    - subheading: Parallel modules on one bus
    - {derive: parallel.unavailability, detail: brief}
    - text: >-
        The bus alone is down for {{lambda_b*T_b/(1 + lambda_b*T_b) | downtime}} a year, and no spare module can change
        that.
    - subheading: Separate modules with a switched reserve
    - text: Each module feeds its own part of the load, and a switch moves that part to the spare.
    - model: reserve
    - text: "The part of its downtime that comes from failed transfers is, to first order,"
    - {equation: "leading(reserve.unavailability, lambda_m)", name: "$U_{\\text{transfer}}$", show: both}
    - text: With double failures counted, the exact unavailability is {{reserve.unavailability}}.
    - subheading: Two independent sides
    - {derive: dual.unavailability, detail: brief}

    - {heading: The decision, id: decision}
    - requirements: choice

    - {heading: How firm it is, id: margins}
    - subheading: The time to replace a module
    - {requirements: service, detail: brief}
    - comparison: regions
    - subheading: The automatic transfer
    - {requirements: transfer, detail: brief}
    - subheading: A remote site
    - text: Where a replacement takes longer, more spares can make up for it.
    - {requirements: spares, detail: brief}
