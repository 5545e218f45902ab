# expect: in state n=2
# expect: sets 'n' to 3
# expect: Guard the rule
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: chain
    variables:
      n: [0, 2]
    rules:
      - {rate: lambda, set: {n: n + 1}} # here
      - {when: n > 0, rate: mu, set: {n: n - 1}}
    down: n == 2
