title: Medical oxygen from two concentrator lines and a cylinder manifold
parameters:
  {lambda_c: 3e-4, mu_c: 0.05, lambda_d: 1e-4, mu_d: 0.1, lambda_v: 2e-6, mu_v: 0.25, beta: 0.03, q_manifold: 0.002}
models:
  line:
    kind: system
    components:
      compressor: {count: 2, standby: cold, failure: lambda_c, repair: mu_c}
      dryer: {failure: lambda_d, repair: mu_d}
    crews: 1
    repair_order: fifo
    up: compressor and dryer
  oxygen:
    kind: system
    components:
      lines: {count: 2, model: line}
      manifold: {fails: q_manifold}
      regulators: {count: 2, failure: lambda_v, repair: mu_v}
    common_cause: {members: regulators, beta: beta}
    blocks:
      supply: lines or manifold
    up: supply and regulators
