# expect: has the dimension time
time_unit: h
parameters: {a: 2 per year, b: 2}
models:
  m:
    kind: system
    components:
      u: {works: exp(-a*t^b)} # here
    up: u
