# expect: decimal comma
parameters:
  a: {range: [0,5, 1]} # here
