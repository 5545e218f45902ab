# expect: write lambda*mu
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
define:
  x: λμ # here
