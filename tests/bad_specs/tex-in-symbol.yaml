# expect: is not a single symbol
parameters:
  a: {latex: '\input{secret}'} # here
