# expect: --limit digits
parameters:
  a: 9^9^9 # here
