title: An offshore wind turbine whose repairs wait for the weather
parameters: {lambda_w: 1e-4, lambda_f: 5e-4, lambda_s: 6e-5, alpha: 0.02, beta: 0.03, T_minor: 8, T_major: 72}
models:
  turbine:
    kind: semi-markov
    transitions:
      - {from: good, to: worn, rate: lambda_w}
      - {from: good, to: waiting, rate: lambda_s}
      - {from: worn, to: service, rate: alpha}
      - {from: worn, to: waiting, rate: lambda_f}
      - {from: service, to: good, after: T_minor}
      - {from: waiting, to: repair, rate: beta}
      - {from: repair, to: good, after: T_major}
    down: [service, waiting, repair]
