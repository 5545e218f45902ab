# expect: goes in quotes: "pump-1"
models:
  m:
    kind: system
    components:
      pump-1: {works: 0.9}
    up: pump-1 # here
