# expect: 'coverage' is a probability
# expect: 1.5
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      unit: {count: 2, failure: lambda, repair: mu, coverage: 1.5} # here
    up: unit
