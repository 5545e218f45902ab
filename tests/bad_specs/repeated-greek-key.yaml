# expect: the key 'λ' is repeated
parameters:
  lambda: 1
  λ: 2 # here
