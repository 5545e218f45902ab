# expect: unknown key 'covrage'
# expect: Did you mean 'coverage'
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      unit: {count: 2, failure: lambda, repair: mu, covrage: 0.9} # here
    up: unit
