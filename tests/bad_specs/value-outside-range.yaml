# expect: outside its range [1, 2]
parameters:
  a: {value: 3, range: [1, 2]} # here
