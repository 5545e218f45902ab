# expect: in state n=0
# expect: is negative
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: chain
    variables:
      n: [0, 2]
    rules:
      - {when: n < 2, rate: (n - 1)*lambda, set: {n: n + 1}} # here
      - {when: n > 0, rate: mu, set: {n: n - 1}}
    down: n == 2
