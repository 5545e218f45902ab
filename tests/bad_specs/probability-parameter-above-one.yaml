# expect: 'works' is a probability
# expect: 1.2
parameters: {p: 1.2}
models:
  m:
    kind: system
    components:
      unit: {works: p} # here
    up: unit
