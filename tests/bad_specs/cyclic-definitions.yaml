# expect: form a cycle: a -> b -> a
define:
  a: b + 1 # here
  b: 2*a
