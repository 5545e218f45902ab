# expect: 'repair_order' is required
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      a: {failure: lambda, repair: mu}
      b: {failure: 2*lambda, repair: mu}
    up: a or b
    crews: 1 # here
