# Fragments of a clock network: three topologies under three rules for choosing a clock, and an audit of the paper.
title: "Fragments of a clock network: derivation and audit"

parameters:
  lambda: {value: 2, unit: 1/s, about: failure rate of a link}
  mu: {value: 1, unit: 1/s, about: repair rate of a link}

define:
  p: mu/(lambda + mu)  # the availability of one link

# Nodes never fail, and a fragment is up while every node has a clock. The paper works out only the triangle with an
# ideal algorithm. The tree, the ring and the input lists are our own, and `selection` is our reading of its three
# node algorithms: dynamic re-planning (any), status messages (status) and priority tables (priority).
models:
  triangle:
    kind: network
    about: Triangle, dynamic re-planning
    links: &triangle
      a4: {between: [n1, n2], failure: lambda, repair: mu}
      a5: {between: [n1, n3], failure: lambda, repair: mu}
      a6: {from: C, to: n1, failure: lambda, repair: mu}
      a7: {between: [n2, n3], failure: lambda, repair: mu}
      a8: {from: A, to: n2, failure: lambda, repair: mu}
      a9: {from: B, to: n3, failure: lambda, repair: mu}
    sources: [A, B, C]
    sinks: all
  triangle_status:
    kind: network
    about: Triangle, status messages
    links: *triangle
    sources: [A, B, C]
    sinks: all
    selection: status
    inputs: &triangle_inputs {n1: [a6, a4, a5], n2: [a8, a4, a7], n3: [a9, a5, a7]}
  triangle_priority:
    kind: network
    about: Triangle, priority tables
    links: *triangle
    sources: [A, B, C]
    sinks: all
    selection: priority
    inputs: *triangle_inputs

  tree:
    kind: network
    about: Tree, dynamic re-planning
    links: &tree
      a4: {between: [n1, n2], failure: lambda, repair: mu}
      a5: {between: [n1, n3], failure: lambda, repair: mu}
      a6: {from: C, to: n1, failure: lambda, repair: mu}
      a8: {from: A, to: n2, failure: lambda, repair: mu}
      a9: {from: B, to: n3, failure: lambda, repair: mu}
    sources: [A, B, C]
    sinks: all
  tree_status:
    kind: network
    about: Tree, status messages
    links: *tree
    sources: [A, B, C]
    sinks: all
    selection: status
    inputs: &tree_inputs {n1: [a6, a4, a5], n2: [a8, a4], n3: [a9, a5]}
  tree_priority:
    kind: network
    about: Tree, priority tables
    links: *tree
    sources: [A, B, C]
    sinks: all
    selection: priority
    inputs: *tree_inputs

  ring:
    kind: network
    about: Ring, dynamic re-planning
    links: &ring
      b1: {between: [n1, n2], failure: lambda, repair: mu}
      b2: {between: [n2, n3], failure: lambda, repair: mu}
      b3: {between: [n3, n4], failure: lambda, repair: mu}
      b4: {between: [n4, n1], failure: lambda, repair: mu}
      b5: {from: A, to: n1, failure: lambda, repair: mu}
      b6: {from: B, to: n3, failure: lambda, repair: mu}
    sources: [A, B]
    sinks: all
  ring_status:
    kind: network
    about: Ring, status messages
    links: *ring
    sources: [A, B]
    sinks: all
    selection: status
    inputs: &ring_inputs {n1: [b5, b4], n2: [b1, b2], n3: [b6, b2], n4: [b3, b4]}
  ring_priority:
    kind: network
    about: Ring, priority tables
    links: *ring
    sources: [A, B]
    sinks: all
    selection: priority
    inputs: *ring_inputs

  node1:
    kind: network
    about: Node 1 of the triangle
    links: *triangle
    sources: [A, B, C]
    sinks: [n1]
  links:
    kind: chain
    about: The triangle's 64 states, grouped by the number of failed links
    variables: {failed: [0, 6]}
    rules:
      - {when: failed < 6, rate: (6 - failed)*lambda, set: {failed: failed + 1}}
      - {when: failed > 0, rate: failed*mu, set: {failed: failed - 1}}
    down: failed == 6

# Formulas are as transcribed from the paper's extracted text. Its (5) is too damaged to check.
claims:
  routes:
    source: &paper Liskovskyi (2013)
    note: The five routes to node 1, without the nodes on them, which never fail.
    of: node1.up
    latex: 'a_8 a_4 + a_8 a_7 a_5 + a_9 a_5 + a_9 a_7 a_4 + a_6'
  eq4:
    source: *paper
    equation: 4
    note: The overlines are lost in the text and restored here. A name means that the link works.
    of: not node1.up
    latex: >-
      M_{Tp1} = \overline{a_6} \cdot [\overline{a_8} + \overline{a_4} \cdot a_8 \cdot \overline{a_5 \cdot a_7}]
      \cdot [\overline{a_9} + \overline{a_5} \cdot a_9 \cdot \overline{a_4 \cdot a_7}].

  # Fig. 2 marks four levels. None is a level of the stated rates.
  level0:
    source: &figure Liskovskyi (2013), Fig. 2
    note: The marked levels are read as long-run probabilities of 0 to 3 failed links at the stated rates.
    expect: fails
    of: links.probability(failed == 0)
    printed: 0.0157
  level1:
    source: *figure
    expect: fails
    of: links.probability(failed == 1)
    printed: 0.0938
  level2:
    source: *figure
    expect: fails
    of: links.probability(failed == 2)
    printed: 0.2346
  level3:
    source: *figure
    expect: fails
    of: links.probability(failed == 3)
    printed: 0.3125
  levels_equal_rates:
    source: *figure
    note: With equal rates all four marks are met to within 0.0003, as a reading from a plot would be.
    at: {lambda: 1, mu: 1}
    holds: >-
      abs(links.probability(failed == 0) - 0.0157) < 0.0003 and
      abs(links.probability(failed == 1) - 0.0938) < 0.0003 and
      abs(links.probability(failed == 2) - 0.2346) < 0.0003 and
      abs(links.probability(failed == 3) - 0.3125) < 0.0003

  # What the paper's method yields, though its text does not print it.
  up_states:
    note: With equal rates all 64 states are equally likely, so this counts the up states.
    of: 64*triangle.availability
    equals: 38
    at: {lambda: 1, mu: 1}
  cuts:
    note: The seven minimal cuts. A name means that the link has failed.
    of: triangle.down
    latex: 'a_4 a_5 a_6 + a_4 a_7 a_8 + a_5 a_7 a_9 + a_6 a_8 a_9 + a_4 a_5 a_8 a_9 + a_4 a_6 a_7 a_9 + a_5 a_6 a_7 a_8'
  polynomial: {of: triangle.availability, equals: 16*p^3 - 33*p^4 + 24*p^5 - 6*p^6}
  availability: {of: triangle.availability, equals: 67/243, at: {lambda: 2, mu: 1}}
  mttf: {of: triangle.mttf, equals: 11981/22992, at: {lambda: 2, mu: 1}}
  priority_up_states: {of: 64*triangle_priority.availability, equals: 34, at: {lambda: 1, mu: 1}}
  priority_polynomial: {of: triangle_priority.availability, equals: 13*p^3 - 25*p^4 + 17*p^5 - 4*p^6}
  status_is_ideal: {of: triangle_status.up, equals: triangle.up}
  upper_bound:
    source: *paper
    note: The ideal algorithm is said to bound the others from above; checked for each topology.
    holds: >-
      triangle.availability >= triangle_status.availability >= triangle_priority.availability and
      tree.availability >= tree_status.availability >= tree_priority.availability and
      ring.availability >= ring_status.availability >= ring_priority.availability

abstract: >-
  A fragment of a clock network is up while every node receives a clock. We follow Liskovskyi's method for the triangle,
  whose availability is {{triangle.availability | 4}} at the paper's rates, then extend it to a tree and a ring under three
  rules for choosing a clock, and check the paper's statements. As transcribed, the levels in its Fig. 2 belong to
  other rates than those it states.

report:
  sources:
    paper: Лісковський І. О. Дослідження надійності функціонування мережі тактової синхронізації. 2013.
  content:
    - heading: The fragment
    - text: >-
        Three nodes, which never fail, are joined in a triangle, and each is fed by a source of its own [@paper]. Every
        link fails and is repaired independently of the others. The links keep the paper's numbers, 4 to 9.
        [@symbols] lists the symbols.
    - {notation: true, id: symbols}
    - model: triangle

    - heading: States by the number of failed links
    - text: >-
        The links are alike, so the Kolmogorov equations for all their states reduce to those of a chain that counts
        the failed ones.
    - model: links
    - text: The probability that no link has failed, for one, is
    - equation: links.probability(failed == 0, t)
    - text: >-
        [@levels] corresponds to Fig. 2 of the paper. [@limits] gives the levels that the curves approach. Those that
        the paper marks fit $\lambda = \mu$, not the rates that it states.
    - plot:
        none failed: links.probability(failed == 0, t)
        1 failed: links.probability(failed == 1, t)
        2 failed: links.probability(failed == 2, t)
        3 failed: links.probability(failed == 3, t)
        4 failed: links.probability(failed == 4, t)
        5 failed: links.probability(failed == 5, t)
        all failed: links.probability(failed == 6, t)
      vary: {t: [0, 2]}
      scale: linear
      y_label: Probability
      id: levels
      caption: Probability of each number of failed links
    - table:
        "0": links.probability(failed == 0)
        "1": links.probability(failed == 1)
        "2": links.probability(failed == 2)
        "3": links.probability(failed == 3)
        "4": links.probability(failed == 4)
        "5": links.probability(failed == 5)
        "6": links.probability(failed == 6)
      for: {lambda: [2, 1]}
      name: Failed links
      digits: 3
      id: limits
      caption: Long-run probability of each number of failed links, at $\mu$ = {{mu}}

    - heading: The triangle with an ideal algorithm
    - derive: triangle.availability
    - text: >-
        [@sum] corresponds to Fig. 3 of the paper. The mean time to the first loss of a clock is {{triangle.mttf}}.
    - plot: {Up at time $t$: triangle.point_availability, Up throughout: triangle.reliability}
      vary: {t: [0, 2]}
      y_label: Probability
      id: sum
      caption: The probability that every node has a clock

    - heading: Three topologies and three rules
    - text: >-
        The paper makes reliability depend on the topology and on the algorithm by which a node chooses its clock, but
        works out only the case above. The tree, the ring and the lists of inputs are our own, and we read the three
        algorithms as follows.
    - list:
        - "Dynamic re-planning: a node takes any link that leads back to a source."
        - "Status messages: a node takes any of its listed inputs that leads back to a source."
        - >-
          Priority tables: a node takes the first listed input that works, wherever it leads, and a timing loop is a
          failure.
    - subheading: The tree
    - model: tree
    - subheading: The ring
    - model: ring
    - subheading: All nine cases
    - text: >-
        [@nine] gives each availability in that of one link, $p$. Where every link is a listed input, as in the
        triangle and the tree, status messages do as well as re-planning, and priority tables lose the states in which
        nodes time one another. In the ring the lists leave two links out, which costs both rules alike. [@rules] shows
        the differences.
    - table:
        Triangle, re-planning: triangle.availability
        Triangle, status: triangle_status.availability
        Triangle, priority: triangle_priority.availability
        Tree, re-planning: tree.availability
        Tree, status: tree_status.availability
        Tree, priority: tree_priority.availability
        Ring, re-planning: ring.availability
        Ring, status: ring_status.availability
        Ring, priority: ring_priority.availability
      show: both
      digits: 4
      name: Topology and rule
      id: nine
      caption: Availability of the nine cases
    - plot:
        Triangle, re-planning: triangle.unavailability
        Triangle, priority: triangle_priority.unavailability
        Tree, re-planning: tree.unavailability
        Tree, priority: tree_priority.unavailability
        Ring, re-planning: ring.unavailability
        Ring, priority: ring_priority.unavailability
      vary: {lambda: [0.01, 2]}
      scale: log
      id: rules
      caption: Unavailability against the failure rate of a link

    - heading: Audit of the paper
    - text: >-
        The statements of [@paper] are as transcribed from text that was extracted from its PDF, with the overlines
        restored. Its formula (5) is too damaged to check. Claims without a source are our own results.
    - {audit: all, detail: brief}
