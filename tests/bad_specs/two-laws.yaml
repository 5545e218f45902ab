# expect: exactly one of
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      unit: {failure: lambda, works: 0.9, repair: mu} # here
    up: unit
