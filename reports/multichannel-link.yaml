# A link with spare channels and an allowed break, and an audit of the paper. Its data are lost; the values are our own.
title: "A link with spare channels and time redundancy: derivation and audit"

parameters:
  N: {value: 2, about: number of working channels}
  M: {value: 1, about: number of spare channels}
  lambda: {value: 0.001, unit: 1/s, about: failure rate of a channel}
  mu: {value: 10, unit: 1/s, about: rate of switching or repair}
  T: {value: 0.3, unit: s, about: allowed break}
  n: {value: 4, about: number of containers in a packet}
  lambda_k: {value: 10, unit: 1/s, about: rate at which a container is sent}
  t_k: {value: 0.5, unit: s, about: time allowed for a container}
  lambda_l: {value: 0.002, unit: 1/s, about: rate of harmless breaks}
  T_s: {value: 0.1, unit: s, about: mean length of a harmless break}

define:
  rho: lambda/mu
  Q: exp(-mu*T)                 # a break lasts longer than allowed
  tau: t_k*(1 - lambda_l*T_s)   # what harmless breaks leave of a container's time
  # The mean time between disruptions: the share of time up, over the frequency of disruptions.
  T_d: >-
    pool.probability(out <= M)/(Q*N*lambda*pool.probability(out < M) + N*lambda*pool.probability(out == M))
  # Effectiveness (8): every container is on time, and no disruption comes meanwhile.
  P_e: packet.reliability*exp(-n*t_k/T_d)

models:
  switching:
    kind: semi-markov
    about: One break against the allowed time
    transitions:
      - {from: broken, to: restored, rate: mu}
      - {from: broken, to: disrupted, after: T}
    down: [disrupted]

  # The paper's semi-Markov processes, for one spare. In state i, i - 1 channels are out.
  hot:
    kind: semi-markov
    about: One hot spare
    transitions:
      - {from: E1, to: E2, probability: (N*(1 - Q) + 1)/(N + 1)}
      - {from: E1, to: disrupted, probability: N*Q/(N + 1)}
      - {from: E2, to: E1, probability: mu/(N*lambda + mu)}
      - {from: E2, to: disrupted, probability: N*lambda/(N*lambda + mu)}
    sojourn: {E1: 1/((N + 1)*lambda), E2: 1/(N*lambda + mu)}
    down: [disrupted]
  cold:
    kind: semi-markov
    about: One cold spare
    transitions:
      - {from: E1, to: E2, probability: 1 - Q}
      - {from: E1, to: disrupted, probability: Q}
      - {from: E2, to: E1, probability: mu/(N*lambda + mu)}
      - {from: E2, to: disrupted, probability: N*lambda/(N*lambda + mu)}
    sojourn: {E1: 1/(N*lambda), E2: 1/(N*lambda + mu)}
    down: [disrupted]

  # The same two for any number of spares, from the rates. A disruption takes `out` to M + 1.
  hot_spares:
    kind: chain
    about: Any number of hot spares
    variables: {out: [0, M + 1]}
    rules:
      - {when: out < M, rate: (N*(1 - Q) + M - out)*lambda, set: {out: out + 1}}
      - {when: out < M, rate: N*Q*lambda, set: {out: M + 1}}
      - {when: out == M, rate: N*lambda, set: {out: M + 1}}
      - {when: 0 < out <= M, rate: mu, set: {out: out - 1}}
    down: out > M
  cold_spares:
    kind: chain
    about: Any number of cold spares
    variables: {out: [0, M + 1]}
    rules:
      - {when: out < M, rate: N*(1 - Q)*lambda, set: {out: out + 1}}
      - {when: out < M, rate: N*Q*lambda, set: {out: M + 1}}
      - {when: out == M, rate: N*lambda, set: {out: M + 1}}
      - {when: 0 < out <= M, rate: mu, set: {out: out - 1}}
    down: out > M
  pool:
    kind: chain
    about: Channels out, each under repair
    variables: {out: [0, M + 1]}
    rules:
      - {when: out <= M, rate: (N + M - out)*lambda, set: {out: out + 1}}
      - {when: out > 0, rate: out*mu, set: {out: out - 1}}
    down: out > M

  # Delivery. These chains end when sending is done, so `unreliability` is the probability of being done in time.
  container:
    kind: chain
    about: Sending one container
    transitions:
      - {from: sending, to: sent, rate: lambda_k}
    down: [sent]
  erlang:
    kind: chain
    about: Sending a packet, container by container
    variables: {sent: [0, n]}
    rules:
      - {when: sent < n, rate: lambda_k, set: {sent: sent + 1}}
    down: sent == n
  packet:
    kind: system
    about: Every container on time
    components:
      on_time: {count: n, need: n, works: container.unreliability(tau)}
    up: on_time

# Formulas are as transcribed from the paper's extracted text, in our symbols.
claims:
  eq2:
    source: &paper Lastovchenko et al. (2005)
    equation: 2
    note: Formula (3) is the same, with the allowed time written as a sum.
    of: container.unreliability(tau)
    latex: 'P_{п.к}(t_k) = 1 - \exp[-\lambda_k t_k (1 - \lambda_l T_s)], \quad (2)'
  eq4:
    source: *paper
    equation: 4
    of: packet.reliability
    latex: '[1 - \exp(-\lambda_k \tau)]^n'
    for: {n: 1..6}
  eq5:
    source: *paper
    equation: 5
    of: diff(erlang.unreliability, t)
    latex: 'f(t) = \frac{(\lambda_k t)^{n-1}}{T_k [(n-1)!]} \exp[-\lambda_k t]. \quad (5)'
    where: {T_k: '\frac{1}{\lambda_k}'}
    for: {n: 1..6}
  eq6:
    source: *paper
    equation: 6
    note: The factorial stands outside the sum in the text, and is read as inside it.
    expect: fails
    of: erlang.unreliability
    latex: '1 - \exp[-\lambda_k t] \sum_{i=1}^n \frac{(\lambda_k t)^i}{i!}'
    for: {n: 1..6}

  eq10_hot:
    source: *paper
    equation: 10
    note: Solved for one spare. By the paper's definition Q leads to a disruption, yet here it leads to the next state.
    expect: fails
    of: hot.mttf
    latex: &passage '\frac{q_1 + p_{12} q_2}{1 - p_{12} p_{21}}'
    where:
      q_1: '\frac{1}{\lambda (N + 1)}'
      q_2: '\frac{1}{\mu + \lambda N}'
      p_12: '\lambda (N Q + 1) q_1'
      p_21: '\mu q_2'
  eq10_cold:
    source: *paper
    equation: 10
    note: Solved for one spare. Q again leads to the next state.
    expect: fails
    of: cold.mttf
    latex: *passage
    where:
      q_1: '\frac{1}{N \lambda}'
      q_2: '\frac{1}{\mu + \lambda N}'
      p_12: '\lambda N Q q_1'
      p_21: '\mu q_2'
  m1:
    note: The mean time of normal operation with (10) put right, for two working channels and one hot spare.
    of: hot.mttf
    equals: (5*lambda - 2*Q*lambda + mu)/(2*lambda*(3*lambda + Q*mu))
    at: {N: 2}
  processes_agree:
    note: The semi-Markov processes and the chains built from the rates give the same mean times.
    holds: hot.mttf == hot_spares.mttf and cold.mttf == cold_spares.mttf
    for: {M: 1}

  eq12_Q:
    source: *paper
    equation: 12
    note: The paper defines Q as the probability that a break lasts longer than allowed.
    expect: fails
    of: switching.failure_probability
    latex: 'Q = 1 - \exp[-T\mu]'
  eq12:
    source: *paper
    equation: 12
    note: Read as the mean time between disruptions, with Q as the paper defines it.
    expect: fails
    of: T_d
    latex: &between '\frac{\frac{M!}{N+M} C + R}{N\lambda \left(\frac{Q M!}{N+M} C + R\right)}'
    where:
      C: '\sum_{j=0}^{M-1} \frac{\rho^j}{j!} \prod_{i=0}^{M-1} [N + (M - i)]'
      R: &last '\rho^M \prod_{i=1}^{M-1} [N + (M - i)]'
    for: {M: 1..4}
  eq12_repaired:
    note: The same, with the product in C stopped at j - 1.
    of: T_d
    latex: *between
    where:
      C: '\sum_{j=0}^{M-1} \frac{\rho^j}{j!} \prod_{i=0}^{j-1} [N + (M - i)]'
      R: *last
    for: {M: 1..4}
  between: {of: T_d, equals: (1 + 3*rho)/(2*lambda*(Q + 3*rho)), at: {N: 2, M: 1}}
  required:
    source: Lastovchenko et al. (2005), Fig. 5
    note: The paper's required effectiveness, at our values.
    holds: P_e >= 0.95
    at: {}

abstract: >-
  A link has spare channels, and a break shorter than an allowed time does no harm. Following Lastovchenko, Bernatskaya
  and Vitvitsky, we derive the mean time to a disruption for hot and cold spares, the probability that a packet is
  delivered on time, and the effectiveness that joins the two. As transcribed, the paper has the complement of one
  probability, a misplaced factor in a transition, and wrong limits in one sum and one product.

report:
  sources:
    paper: >-
      Ластовченко М. М., Бернацкая Ю. Н., Витвицкий А. Н. Методология анализа формируемых режимов передачи
      мультимедийного трафика в широкополосных сетях связи. 2005.
  content:
    - heading: The link
    - text: >-
        The link of [@paper] needs $N$ working channels and has $M$ spares. When a working channel fails, traffic
        breaks off until a spare has been switched in. The paper's data are lost, so the values in [@symbols] are our
        own.
    - {notation: true, id: symbols}

    - heading: The allowed break
    - text: Switching races against the allowed time $T$. If it loses, the break is a disruption.
    - derive: switching.failure_probability

    - heading: Mean time of normal operation
    - subheading: One hot spare
    - derive: hot.mttf
    - subheading: One cold spare
    - derive: cold.mttf
    - subheading: More spares
    - text: >-
        A second spare helps little, and a third not at all ([@spares]), because most disruptions are slow switch-overs,
        which no spare prevents.
    - table: {Hot spares: hot_spares.mttf, Cold spares: cold_spares.mttf}
      vary: {M: 0..3}
      id: spares
      caption: Mean time to the first disruption

    - heading: Mean time between disruptions
    - text: Now every channel that is out is under repair, and the link runs on after a disruption.
    - model: pool
    - text: >-
        A disruption is a slow switch-over while there is a spare, or any failure while there is none. The mean time
        between two is the share of time up, over their frequency:
    - {equation: T_d, show: both}
    - text: "[@allowed] and [@faster] correspond to Fig. 4 of the paper."
    - plot: T_d
      vary: {T: [0, 1.5]}
      for: {lambda: [0.0005, 0.001, 0.002]}
      scale: log
      id: allowed
      caption: Mean time between disruptions against the allowed break, at $\mu$ = {{mu}}
    - plot: T_d
      vary: {T: [0, 1.5]}
      for: {mu: [5, 10, 20]}
      scale: log
      id: faster
      caption: The same for several rates of switching, at $\lambda$ = {{lambda}}

    - heading: Timely delivery
    - text: >-
        Harmless breaks leave a container the time $\tau$ of its allowance $t_k$. It is sent within that time with
        probability
    - {equation: container.unreliability(tau), name: $P_1$, show: both}
    - text: "A packet is on time if each of its $n$ = {{n}} containers is:"
    - {equation: packet.reliability, name: $P_n$, show: both}
    - text: If the containers share one allowance instead, the packet's time is the sum of theirs, with the distribution
    - {equation: erlang.unreliability, name: $F_n(t)$}

    - heading: Effectiveness
    - text: "A packet is delivered if it is on time and no disruption comes meanwhile:"
    - {equation: P_e, show: value}
    - text: "[@effect] corresponds to Fig. 5 of the paper."
    - plot: P_e
      vary: {t_k: [0, 1.2]}
      for: {n: [1, 4, 16, 64]}
      levels: {required: 0.95}
      scale: linear
      id: effect
      caption: Effectiveness against the time allowed for a container

    - heading: Audit of the paper
    - text: >-
        The formulas of [@paper] are as transcribed from text that was extracted from its PDF, and are put in our
        symbols. A mismatch may be the extraction's.
    - {audit: all, detail: brief}
