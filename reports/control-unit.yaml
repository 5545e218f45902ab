# Choosing among four structures of a control unit, and an audit of the paper's formulas and rankings.
title: "Choosing the structure of a control unit: derivation and audit"

parameters:
  Pa: {value: 0.9, latex: P_a, about: probability that a hardware channel works}
  Pp: {value: 0.9, latex: P_p, about: probability that a software version works}
  Pc: {value: 0.99, latex: P_c, about: probability that the diagnostics work}
  Pm: {value: 0.99, latex: P_m, about: probability that the voter works}
  Ps: {value: 0.99, latex: P_s, about: probability that the version comparator works}

# The paper's formulas as transcribed. The exponents of the last two are displaced in the text; these are the
# readings that fit its Table 1 best.
define:
  P_tr1: (3*Pa^2 - 2*Pa^3)*Pp*Pm*Pc
  P_tr2: (-2*Pa^3*Pp^2 + 2*Pa^2*Pp^2 + Pa^2*Pp)*Pm*Pc*Ps
  P_dv1: Pa*Pp^2*(2 - Pa)*Pc
  P_dv2: -Pa*(Pa*Pp^3 - 2*Pp^3 - Pp + 2*Pp^2 - Pp^2)*Pc*Ps

# The structures that the paper describes in words.
models:
  dv1:
    kind: system
    about: Two channels, one version
    components:
      channel: {count: 2, works: Pa}
      version: {works: Pp}
      diagnostics: {works: Pc}
    up: channel and version and diagnostics
  dv2:
    kind: system
    about: Two channels, two versions
    components:
      channel1: {works: Pa}
      channel2: {works: Pa}
      version1: {works: Pp}
      version2: {works: Pp}
      diagnostics: {works: Pc}
      comparator: {works: Ps}
    up: ((channel1 and version1) or (channel2 and version2)) and diagnostics and comparator
  tr1:
    kind: system
    about: Three channels, one version
    components:
      channel: {count: 3, need: 2, works: Pa}
      version: {works: Pp}
      voter: {works: Pm}
      diagnostics: {works: Pc}
    up: channel and version and voter and diagnostics
  tr2:
    kind: system
    about: Three channels, two versions
    components:
      channel1: {works: Pa}
      channel2: {works: Pa}
      channel3: {works: Pa}
      version1: {works: Pp}
      version2: {works: Pp}
      voter: {works: Pm}
      diagnostics: {works: Pc}
      comparator: {works: Ps}
    blocks:
      majority: atleast(2, channel1 and version1, channel2 and version1, channel3 and version2)
    up: majority and voter and diagnostics and comparator

claims:
  tr1:
    source: &paper Kolisnyk and Piskachova
    of: tr1.reliability
    latex: 'P_{tr1} = (3P_a^2 - 2P_a^3) P_p P_m P_c'
  tr2:
    source: *paper
    note: Read as two out of three, with two of the channels running the same version.
    of: tr2.reliability
    latex: 'P_{tr2} = (-2P_a^3 P_p^2 + 2P_a^2 P_p^2 + P_a^2 P_p) P_m P_c P_s'
  dv1:
    source: *paper
    note: The exponent is displaced in the text; this reading fits Table 1 best.
    expect: fails
    of: dv1.reliability
    latex: 'P_{dv1} = P_a P_p^2 (2 - P_a) P_c'
  dv2:
    source: *paper
    note: The exponents are displaced in the text; this reading fits Table 1 best.
    expect: fails
    of: dv2.reliability
    latex: 'P_{dv2} = -P_a (P_a P_p^3 - 2P_p^3 - P_p + 2P_p^2 - P_p^2) P_c P_s'

  # Table 1, against the paper's own formulas. Each order runs from best to worst.
  table_a:
    source: &table Kolisnyk and Piskachova, Table 1
    note: Checked against the formulas as transcribed, not against the structures.
    expect: fails
    options: &as_read {dv1: P_dv1, dv2: P_dv2, tr1: P_tr1, tr2: P_tr2}
    vary: {Pa: [0.5, 1]}
    at: {Pp: 0.9, Pc: 0.99, Pm: 0.99, Ps: 0.99}
    ranking:
      - {order: [dv1, dv2, tr1, tr2], to: 0.725}
      - {order: [dv1, tr1, dv2, tr2], to: 0.765}
      - {order: [tr1, dv1, dv2, tr2], to: 0.790}
      - {order: [tr1, tr2, dv1, dv2], to: 0.950}
      - {order: [tr1, tr2, dv2, dv1]}
  table_b:
    source: *table
    expect: fails
    options: *as_read
    vary: {Pa: [0.5, 1]}
    at: {Pp: 0.99, Pc: 0.99, Pm: 0.99, Ps: 0.99}
    ranking:
      - {order: [dv1, dv2, tr1, tr2], to: 0.950}
      - {order: [tr1, dv1, dv2, tr2]}
  table_c:
    source: *table
    expect: fails
    options: *as_read
    vary: {Pa: [0.5, 1]}
    at: {Pp: 0.9, Pc: 0.9, Pm: 0.9, Ps: 0.9}
    ranking:
      - {order: [dv1, dv2, tr1, tr2], to: 0.725}
      - {order: [dv1, tr1, dv2, tr2], to: 0.980}
      - {order: [tr1, dv1, dv2, tr2]}
