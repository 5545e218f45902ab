# expect: division by zero
parameters:
  a: 1/0 # here
