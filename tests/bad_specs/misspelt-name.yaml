# expect: unknown name 'lamda'
# expect: Did you mean 'lambda'
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: system
    components:
      unit: {failure: lamda, repair: mu} # here
    up: unit
