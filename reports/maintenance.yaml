# When to replace a part that wears out: at failure, or at the age T if that comes first.
title: An age-replacement policy for a wearing part

parameters:
  beta: {value: 2.5, about: shape of the Weibull life}
  eta: {value: 1000, unit: h, about: scale of the Weibull life}
  T: {value: 500, unit: h, about: age at which a working part is replaced}
  c_p: {value: 1, about: cost of a planned replacement}
  c_f: {value: 5, about: cost of a replacement after a failure}

define:
  R: exp(-(T/eta)^beta)  # a part reaches the age T
  C: (c_p*R + c_f*(1 - R))/integral(exp(-(x/eta)^beta), x, 0, T)
  C_0: c_f/mean(weibull(beta, eta))  # with no planned replacement
  T_opt: argmin(C, T, 0, inf)
  C_opt: minimum(C, T, 0, inf)
  K: (c_p + c_f*(T/eta)^beta)/T  # under minimal repair
  T_per: argmin(K, T, 0, inf)

claims:
  no_gain_without_wear:
    note: With a constant failure rate, replacing a working part only adds to the cost.
    holds: C > C_0
    at: {beta: 1}
  periodic:
    note: The best period under minimal repair.
    of: T_per
    equals: eta*(c_p/(c_f*(beta - 1)))^(1/beta)
    vary: {beta: [1.5, 5]}

requirements:
  near_the_optimum: C <= 1.01*C_opt

abstract: >-
  A part with a Weibull life is replaced when it fails, or at a planned age if that comes first. The long-run cost is
  least at the age {{T_opt | 4}}, where it is {{100*C_opt/C_0 | 3}}% of the cost of running every part to failure.

report:
  content:
    - heading: The policy
    - text: >-
        A replacement takes no time and leaves the part as good as new, so each one starts a new cycle. The long-run
        cost per unit of time $C$ is then the mean cost of a cycle over its mean length. A cycle ends with a planned
        replacement with the probability $R$ that the part reaches the age $T$. [@symbols] lists the symbols.
    - {notation: true, id: symbols}
    - heading: The best age
    - derive: T_opt
    - text: >-
        [@cost] shows that the optimum is flat: at the present age the cost is {{C | 6}}, against
        {{C_opt | 6}} at best. It pays less to replace early as failures grow cheaper ([@ratios]).
    - plot: C
      vary: {T: [150, 2000]}
      levels: {Run to failure: C_0}
      id: cost
      caption: Cost per unit of time against the age of replacement, with the optimum marked
    - table: [T_opt, C_opt, C_0]
      vary: {c_f: [2, 5, 10, 50]}
      digits: 4
      id: ratios
      caption: The best age and its cost, against the cost of a failure
    - heading: Periodic replacement with minimal repair
    - text: >-
        If a failure is only patched at the cost $c_f$, which leaves the age as it was, and the part is replaced every
        $T$, then the cost per unit of time is $K$, and the best period has a closed form.
    - derive: T_per
    - heading: Checks
    - requirements: near_the_optimum
    - {audit: all, detail: brief}
