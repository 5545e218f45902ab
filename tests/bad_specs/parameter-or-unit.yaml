# expect: unknown name 'd'
parameters:
  d: 3
  T: 2d # here
