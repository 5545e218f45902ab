# expect: must be finite
models:
  m:
    kind: chain
    variables: {n: [0, 1]}
    rules:
      - {when: n == 0, rate: inf*(1 - n), set: {n: 1}} # here
