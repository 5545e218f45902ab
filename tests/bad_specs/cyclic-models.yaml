# expect: models form a cycle
models:
  m: # here
    kind: system
    components: {a: {model: m}}
    up: a
