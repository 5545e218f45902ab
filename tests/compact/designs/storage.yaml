title: An erasure-coded stripe that is rebuilt one disk at a time
parameters: {n: 14, k: 10, AFR: 2e-6, T_rebuild: 20}
define: {lambda: AFR, mu: 1/T_rebuild}
models:
  stripe:
    kind: system
    components:
      disk: {count: n, need: k, failure: lambda, repair: mu}
    crews: 1
    up: disk
