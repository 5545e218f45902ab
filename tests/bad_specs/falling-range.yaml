# expect: lower bound must be below
parameters:
  a: {range: [2, 1]} # here
