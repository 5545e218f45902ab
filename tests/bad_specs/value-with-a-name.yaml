# expect: goes under 'define'
parameters:
  a: 1
  b: 2*a # here
