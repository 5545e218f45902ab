# expect: cuts the expression 'min(lambda
# expect: in quotes
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: chain
    transitions:
      - {from: a, to: b, rate: min(lambda, mu)} # here
    down: [b]
