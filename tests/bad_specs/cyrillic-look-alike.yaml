# expect: Cyrillic letter
parameters: {c: 1}
define:
  x: 2*с # here
