# expect: --limit digits
parameters:
  a: 1e999999999 # here
