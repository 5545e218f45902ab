# expect: cannot be negative
# expect: -0.09
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: chain
    transitions:
      - {from: a, to: b, rate: lambda - mu} # here
    down: [b]
