# expect: must sum to 1
# expect: 0.9
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: chain
    transitions:
      - {from: a, to: b, rate: lambda}
    initial: {a: 0.5, b: 0.4} # here
    down: [b]
