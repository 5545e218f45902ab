# expect: 'count' must be a whole number
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      unit: {count: 2.5, failure: lambda, repair: mu} # here
    up: unit
