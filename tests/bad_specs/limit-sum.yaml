# expect: --limit terms
define:
  a: sum(1/j, j, 1, 10^9) # here
