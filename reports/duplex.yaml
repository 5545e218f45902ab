# A duplicated repairable system: four variants, their availability, R(t) and MTTF, and an audit of the paper.
title: "A duplicated repairable system: derivation and audit"

parameters:
  lambda: {value: 0.01, unit: 1/h, about: failure rate of a working unit}
  mu: {value: 0.1, unit: 1/h, about: repair rate of a failed unit}
  k: {value: 3, about: "number of units, one working and the rest spare"}

define:
  rho: lambda/mu

models:
  # The four variants. A state is the number of failed units, and state 2 is down.
  v1:
    kind: chain
    about: Hot spare, two crews
    transitions:
      - {from: 0, to: 1, rate: 2*lambda}
      - {from: 1, to: 2, rate: lambda}
      - {from: 1, to: 0, rate: mu}
      - {from: 2, to: 1, rate: 2*mu}
    down: [2]
  v2:
    kind: chain
    about: Hot spare, one crew
    transitions:
      - {from: 0, to: 1, rate: 2*lambda}
      - {from: 1, to: 2, rate: lambda}
      - {from: 1, to: 0, rate: mu}
      - {from: 2, to: 1, rate: mu}
    down: [2]
  v3:
    kind: chain
    about: Cold spare, two crews
    transitions:
      - {from: 0, to: 1, rate: lambda}
      - {from: 1, to: 2, rate: lambda}
      - {from: 1, to: 0, rate: mu}
      - {from: 2, to: 1, rate: 2*mu}
    down: [2]
  v4:
    kind: chain
    about: Cold spare, one crew
    transitions:
      - {from: 0, to: 1, rate: lambda}
      - {from: 1, to: 2, rate: lambda}
      - {from: 1, to: 0, rate: mu}
      - {from: 2, to: 1, rate: mu}
    down: [2]

  # What the paper's figures set beside them.
  single:
    kind: system
    about: Single unit
    components:
      unit: {failure: lambda, repair: mu}
    up: unit
  hot_pair:
    kind: system
    about: Hot spare, no repair
    components:
      unit: {count: 2, failure: lambda}
    up: unit
  cold_pair:
    kind: system
    about: Cold spare, no repair
    components:
      unit: {count: 2, standby: cold, failure: lambda}
    up: unit

  # One unit with k - 1 spares.
  hot:
    kind: system
    about: Hot spares, a crew for each unit
    components:
      unit: {count: k, failure: lambda, repair: mu}
    up: unit
  cold:
    kind: system
    about: Cold spares, a crew for each unit
    components:
      unit: {count: k, standby: cold, failure: lambda, repair: mu}
    up: unit
  hot1:
    kind: system
    about: Hot spares, one crew
    components:
      unit: {count: k, failure: lambda, repair: mu}
    crews: 1
    up: unit
  cold1:
    kind: system
    about: Cold spares, one crew
    components:
      unit: {count: k, standby: cold, failure: lambda, repair: mu}
    crews: 1
    up: unit

# Formulas are as transcribed from the paper's extracted text, so a mismatch may be the extraction's.
claims:
  exponents1:
    source: &paper Otrokh et al.
    equation: 7
    note: Only the exponents survive in the text; the coefficients follow from the start in state 0.
    of: v1.point_availability
    equals: 1 - lambda^2/(lambda + mu)^2*(1 - 2*exp(x_1*t) + exp(x_2*t))
    where: {x_1: -(lambda + mu), x_2: -2*(lambda + mu)}
  exponents4:
    source: *paper
    equation: 10
    note: Only the exponents survive in the text; the coefficients follow from the start in state 0.
    of: v4.point_availability
    equals: 1 - lambda^2/(g_1*g_2)*(1 + (g_2*exp(g_1*t) - g_1*exp(g_2*t))/(g_1 - g_2))
    where: {g_1: -(lambda + mu) + sqrt(lambda*mu), g_2: -(lambda + mu) - sqrt(lambda*mu)}

  eq11: {source: *paper, equation: 11, of: v1.availability, latex: 'k_{Г1} = \frac{1+2\rho}{(1+\rho)^2}'}
  eq12: {source: *paper, equation: 12, of: v2.availability, latex: 'k_{Г2} = \frac{1+2\rho}{(1+\rho)^2+\rho^2}'}
  eq13: {source: *paper, equation: 13, of: v3.availability, latex: 'k_{Г3} = \frac{2(1+\rho)}{(1+\rho)^2+1}'}
  eq14: {source: *paper, equation: 14, of: v4.availability, latex: 'k_{Г4} = \frac{1+\rho}{(1+\rho)^2-\rho}'}
  value1: {source: *paper, of: v1.availability, printed: 0.992, at: {rho: 0.1}}
  value2: {source: *paper, of: v2.availability, printed: 0.984, at: {rho: 0.1}}
  value3: {source: *paper, of: v3.availability, printed: 0.995, at: {rho: 0.1}}
  value4: {source: *paper, of: v4.availability, printed: 0.991, at: {rho: 0.1}}
  best:
    source: *paper
    note: The conclusion that a cold spare with two crews is best, read as true for all rates.
    holds: v3.availability > v1.availability and v3.availability > v2.availability and v3.availability > v4.availability

  eq15:
    source: *paper
    equation: 15
    note: >-
      The extracted text scatters the coefficients and has a stray 2 in the last line. They are restored from the
      state graph.
    of: v1
    absorbing: true
    kolmogorov:
      - P_0'(t) = -2\lambda P_0(t) + \mu P_1(t)
      - P_1'(t) = 2\lambda P_0(t) - (\lambda + \mu) P_1(t)
      - P_2'(t) = \lambda P_1(t)
  eq17:
    source: *paper
    equation: 17
    note: Both exponentials carry the index 2 as transcribed. The exponents are those of (18).
    expect: fails
    of: v1.reliability
    latex: '\frac{\beta_2 e^{\beta_2 t} - \beta_1 e^{\beta_2 t}}{\beta_2 - \beta_1}'
    where: &hot_exponents
      beta_1: '-\frac{1}{2}\left[3\lambda + \mu - \sqrt{\lambda^2 + 6\lambda\mu + \mu^2}\right]'
      beta_2: '-\frac{1}{2}\left[3\lambda + \mu + \sqrt{\lambda^2 + 6\lambda\mu + \mu^2}\right]'
  eq18:
    source: *paper
    equation: 18
    note: The exponents are checked inside (17), with its index put right.
    of: v1.reliability
    latex: &repaired '\frac{\beta_2 e^{\beta_1 t} - \beta_1 e^{\beta_2 t}}{\beta_2 - \beta_1}'
    where: *hot_exponents
  eq19:
    source: *paper
    equation: 19
    note: The exponents are checked inside (17), with its index put right.
    of: v3.reliability
    latex: *repaired
    where:
      beta_1: '-\frac{1}{2}\left[2\lambda + \mu - \sqrt{4\lambda\mu + \mu^2}\right]'
      beta_2: '-\frac{1}{2}\left[2\lambda + \mu + \sqrt{4\lambda\mu + \mu^2}\right]'

  eq20:
    source: *paper
    equation: 20
    of: hot.mttf
    latex: '\frac{1}{\lambda}\sum_{j=0}^{k-1}\frac{(1+\mu/\lambda)^j}{j+1}'
    for: {k: 1..8}
  eq21: {source: *paper, equation: 21, of: hot.mttf, approx: mu^(k-1)/(k*lambda^k), small: rho, for: {k: 1..8}}
  eq23:
    source: *paper
    equation: 23
    note: The text calls these spares hot; the formula is that of cold ones. The exact formula (22) is lost.
    of: cold.mttf
    approx: factorial(k-1)*mu^(k-1)/lambda^k
    small: rho
    for: {k: 1..8}

  table_hot2: {source: &table "Otrokh et al., Table 1", of: v1.mttf, equals: (mu + 3*lambda)/(2*lambda^2)}
  table_cold2: {source: *table, of: v3.mttf, equals: (mu + 2*lambda)/lambda^2}
  table_hot3_one_crew:
    source: *table
    expect: fails
    of: hot1.mttf
    at: {k: 3}
    equals: (2*mu^2 + 4*lambda*mu + 11*lambda^2)/(6*lambda^2)
  table_hot3:
    source: *table
    expect: fails
    of: hot.mttf
    at: {k: 3}
    equals: (2*mu^2 + 7*lambda*mu + 3*lambda^2)/(6*lambda^2)
  table_cold3_one_crew: {source: *table, of: cold1.mttf, at: {k: 3}, equals: (mu^2 + 2*lambda*mu + 3*lambda^2)/lambda^3}
  table_cold3: {source: *table, of: cold.mttf, at: {k: 3}, equals: (2*mu^2 + 3*lambda*mu + 3*lambda^2)/lambda^3}

  no_repair:
    source: *paper
    note: The text calls this pair cold; the formula is that of a hot one.
    of: hot_pair.mttf
    equals: 3/(2*lambda)
  gain: {source: *paper, of: v1.mttf/hot_pair.mttf, equals: 1 + 1/(3*rho)}

abstract: >-
  Two like units back each other up and are repaired when they fail. We derive the availability, the reliability and
  the mean time to failure for a hot or a cold spare and one or two crews, extend the last to any number of spares,
  and check the formulas that Otrokh et al. print for this system. At $\rho = \lambda/\mu$ = {{rho}}, the availability lies
  between {{v2.availability | 4}} and {{v3.availability | 4}}. As transcribed, one exponent and two entries of their table
  are wrong.

report:
  sources:
    paper: >-
      Otrokh, Kravchenko, Holubenko, Zahriazhska and Skrypnyk. Ways to increase the reliability of renewable systems of
      the future networks. In Ukrainian.
  content:
    - heading: The system
    - text: >-
        One unit works and a second stands by [@paper]. A working unit fails at rate $\lambda$, and a crew repairs a
        failed one at rate $\mu$. A hot spare fails as the working unit does, and a cold one does not fail while it
        waits. Switching is instant and never fails. The kind of spare and the number of crews give four variants,
        v1 to v4. In each, the state is the number of failed units, and state 2 is down. [@symbols] lists the symbols.
    - {notation: true, id: symbols}

    - heading: Availability
    - subheading: Hot spare, two crews
    - derive: v1.availability
    - subheading: Hot spare, one crew
    - derive: v2.availability
    - subheading: Cold spare, two crews
    - derive: v3.availability
    - subheading: Cold spare, one crew
    - derive: v4.availability
    - subheading: The variants side by side
    - text: >-
        [@variants] collects the results. A cold spare with two crews is best: it is down for
        {{v3.availability | downtime}} a year, against {{single.availability | downtime}} for a single unit.
    - table:
        Hot spare, two crews: v1.availability
        Hot spare, one crew: v2.availability
        Cold spare, two crews: v3.availability
        Cold spare, one crew: v4.availability
        Single unit: single.availability
      name: Variant
      show: both
      id: variants
      caption: Long-run availability

    - heading: Availability in time
    - text: Variant 4 shows the method, and the others follow in the same way.
    - derive: v4.point_availability
    - text: In variant 1 the two units are independent, and the exponents are multiples of $\lambda + \mu$.
    - equation: v1.point_availability
    - text: "[@in-time] corresponds to Fig. 2 of the paper."
    - plot:
        Hot spare, two crews: v1.point_availability
        Hot spare, one crew: v2.point_availability
        Cold spare, two crews: v3.point_availability
        Cold spare, one crew: v4.point_availability
        Single unit: single.point_availability
      vary: {t: [0, 75]}
      id: in-time
      caption: Point availability of the four variants and of a single unit

    - heading: Reliability
    - text: The second crew has work only when the system is already down, so it does not change the reliability.
    - subheading: Hot spare
    - derive: v1.reliability
    - subheading: Cold spare
    - {derive: v3.reliability, detail: brief}
    - text: "[@survival] corresponds to Fig. 3 of the paper."
    - plot:
        Hot spare with repair: v1.reliability
        Cold spare with repair: v3.reliability
        Single unit: single.reliability
        Hot spare, no repair: hot_pair.reliability
        Cold spare, no repair: cold_pair.reliability
      vary: {t: [0, 1000]}
      id: survival
      caption: Reliability with and without repair

    - heading: Mean time to failure
    - subheading: One or two spares
    - text: For the hot pair the derivation is short.
    - derive: v1.mttf
    - text: >-
        [@mttf] is the paper's Table 1, derived anew for $k$ units. Repair multiplies the mean life of a hot pair by
        {{v1.mttf/hot_pair.mttf | formula}}, which is {{v1.mttf/hot_pair.mttf | 3}} here.
    - table:
        Hot, one crew: hot1.mttf
        Hot, a crew for each unit: hot.mttf
        Cold, one crew: cold1.mttf
        Cold, a crew for each unit: cold.mttf
      for: {k: [2, 3]}
      name: Spares
      show: formula
      id: mttf
      caption: Mean time to failure
    - subheading: Any number of hot spares
    - {derive: [hot.mttf, "leading(hot.mttf, lambda)"], general: k}
    - subheading: Any number of cold spares
    - {derive: [cold.mttf, "leading(cold.mttf, lambda)"], general: k}
    - text: "[@growth] shows how close the approximations come."
    - table:
        Hot: hot.mttf
        Hot, leading term: leading(hot.mttf, lambda)
        Cold: cold.mttf
        Cold, leading term: leading(cold.mttf, lambda)
      vary: {k: 1..5}
      digits: 4
      id: growth
      caption: Mean time to failure with a crew for each unit

    - heading: Audit of the paper
    - text: >-
        The formulas of [@paper] are as transcribed from text that was extracted from its PDF, so a mismatch may be the
        extraction's. Each reading that had to be chosen is noted with its claim.
    - {audit: all, detail: brief}
