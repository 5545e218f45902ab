# expect: decimal comma
parameters:
  a: 0,01 # here
