# expect: not valid YAML
# expect: brackets
parameters:
  a: {value: 1 # here
  b: 2
