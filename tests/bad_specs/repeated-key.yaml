# expect: the key 'a' is repeated
# expect: first stands on line
parameters:
  a: 1
  a: 2 # here
