# expect: has no 'kind'
models:
  m: # here
    up: a
