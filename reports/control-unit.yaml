# Choosing among four structures of a control unit, and an audit of the paper's formulas and rankings.
title: "Structures of a control unit: derivation and audit"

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

abstract: >-
  A control unit can have two or three hardware channels, and one or two versions of its software. Kolisnyk and
  Piskachova rank these four structures along the reliability of a channel. We compute the exact points at which the
  ranking changes, both for their formulas as transcribed and for the structures that they describe. Two of the four
  formulas do not match their structures, and the printed rankings match the formulas only in part.

comparisons:
  read_a:
    about: Formulas as read; software 0.9, all else 0.99
    options: &formulas {dv1: P_dv1, dv2: P_dv2, tr1: P_tr1, tr2: P_tr2}
    vary: {Pa: [0.5, 1], Pp: [0.5, 1]}
  read_b:
    about: Formulas as read; all 0.99
    options: *formulas
    vary: &channel {Pa: [0.5, 1]}
    at: &high {Pp: 0.99}
  read_c:
    about: Formulas as read; all 0.9
    options: *formulas
    vary: *channel
    at: &low {Pp: 0.9, Pc: 0.9, Pm: 0.9, Ps: 0.9}
  built_a:
    about: Structures; software 0.9, all else 0.99
    options: &structures {dv1: dv1.reliability, dv2: dv2.reliability, tr1: tr1.reliability, tr2: tr2.reliability}
    vary: *channel
  built_b:
    about: Structures; all 0.99
    options: *structures
    vary: *channel
    at: *high
  built_c:
    about: Structures; all 0.9
    options: *structures
    vary: *channel
    at: *low

requirements:
  required:
    about: The structures against a required reliability
    require: option.reliability >= 0.9
    options: [dv1, dv2, tr1, tr2]
    find: {Pa: [0.5, 1]}

report:
  sources:
    paper: >-
      Колісник М. О., Піскачова І. В. Вибір надійної структури пристрою управління цифрових телекомунікаційних систем на
      основі пріоритетних рядів з урахуванням багатоверсійності програмного забезпечення.
  content:
    - heading: The structures
    - text: >-
        Each structure of [@paper] has diagnostics. Three channels also need a voter, and two versions need a
        comparator. All parts fail independently, with the probabilities in [@symbols]. That table also gives the
        paper's four formulas as we read them. The exponents of the last two are displaced in the extracted text, and
        these are the readings that fit the paper's Table 1 best.
    - {notation: true, id: symbols}
    - subheading: "Two channels, one version: dv1"
    - {derive: dv1.reliability, detail: brief}
    - subheading: "Two channels, two versions: dv2"
    - {derive: dv2.reliability, detail: brief}
    - subheading: "Three channels, one version: tr1"
    - {derive: tr1.reliability, detail: brief}
    - subheading: "Three channels, two versions: tr2"
    - {derive: tr2.reliability, detail: brief}

    - heading: Rankings from the formulas as read
    - text: "[@channel] and [@version] correspond to Figs. 1 and 2 of the paper."
    - plot: *formulas
      vary: {Pa: [0.5, 1]}
      y_label: Reliability
      id: channel
      caption: The four formulas against the reliability of a channel, at $P_p$ = {{Pp}}
    - plot: *formulas
      vary: {Pp: [0.5, 1]}
      y_label: Reliability
      id: version
      caption: The four formulas against the reliability of a version, at $P_a$ = {{Pa}}
    - text: The three rankings that follow are for the three rows of the paper's Table 1.
    - comparison: read_a
    - {comparison: read_b, detail: brief}
    - {comparison: read_c, detail: brief}

    - heading: Rankings from the structures
    - comparison: built_a
    - {comparison: built_b, detail: brief}
    - {comparison: built_c, detail: brief}
    - subheading: Meeting a required reliability
    - text: The paper's last step takes the best structure that meets a requirement. The figure here is our own.
    - requirements: required

    - heading: Audit of the paper
    - text: The formulas and rankings of [@paper] are as transcribed, so a mismatch may be the extraction's.
    - audit: all
