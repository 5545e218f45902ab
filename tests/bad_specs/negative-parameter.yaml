# expect: 'a' is negative
# expect: 'range'
parameters:
  a: -1 # here
