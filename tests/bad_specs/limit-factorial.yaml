# expect: --limit digits
parameters:
  a: factorial(10^9) # here
