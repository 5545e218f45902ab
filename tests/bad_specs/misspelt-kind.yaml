# expect: 'kind' cannot be 'chian'
# expect: 'chain'
models:
  m:
    kind: chian # here
