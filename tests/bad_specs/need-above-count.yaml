# expect: 'need' of 'unit' is 3, more than its 'count' of 2
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      unit: {count: 2, need: 3, failure: lambda, repair: mu} # here
    up: unit
