# expect: has the dimension time
# expect: 1/T
parameters: {T: {value: 100, unit: h}}
models:
  m:
    kind: system
    components:
      unit: {failure: T} # here
    up: unit
