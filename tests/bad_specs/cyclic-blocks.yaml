# expect: form a cycle
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      unit: {failure: lambda, repair: mu}
    up: x
    blocks:
      x: y and unit # here
      y: x
