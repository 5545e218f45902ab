# expect: A unit belongs to a parameter
models:
  m:
    kind: system
    components:
      u: {failure: 100*FIT} # here
    up: u
