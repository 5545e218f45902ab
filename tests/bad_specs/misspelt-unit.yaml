# expect: 1/hh
parameters: {a: {value: 1, unit: 1/hh}}
models:
  m:
    kind: system
    components:
      unit: {failure: a} # here
    up: unit
