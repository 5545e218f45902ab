parameters: {lambda_h: 2e-6, lambda_d: 3e-6, T: 4380, mu: 1/8, lambda: 6.1e-5, E: 0.42, T_1: 2190, T_2: 8760}
models:
  single:
    kind: system
    components: {c: {hidden: lambda_h, failure: lambda_d, test: T, repair: mu}}
    up: c
  pair:
    kind: system
    components: {c: {hidden: lambda_h, failure: lambda_d, test: T, repair: mu, count: 2}}
    common_cause: [{members: c, beta: 0.1, beta_detected: 0.05}]
    up: c
  voted:
    kind: system
    components: {c: {hidden: lambda_h, failure: lambda_d, test: T, repair: mu, count: 3, need: 2}}
    up: c
  partial:
    kind: system
    components: {c: {hidden: lambda, test: T_2, partial_test: T_1, partial_share: E}}
    up: c
  six:
    kind: system
    components: {c: {hidden: lambda, test: T_2, partial_test: T_1, partial_share: E, count: 6, need: 2}}
    up: c
  one: {kind: system, components: {c: {hidden: lambda, test: T}}, up: c}
  two: {kind: system, components: {c: {hidden: lambda, test: T, count: 2}}, up: c}
  three: {kind: system, components: {c: {hidden: lambda, test: T, count: 3, need: 2}}, up: c}
  staggered: {kind: system, components: {c: {hidden: lambda, test: T, count: 2, staggered: true}}, up: c}
  listed:
    kind: chain
    transitions:
      - {from: ok, to: hidden, rate: lambda}
      - {from: hidden, to: repair, every: T}
      - {from: repair, to: ok, rate: mu}
    down: [hidden, repair]
