# expect: '(' is never closed at position 3
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: chain
    transitions:
      - {from: a, to: b, rate: 2*(lambda} # here
    down: [b]
