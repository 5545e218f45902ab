# expect: cuts the text
# expect: in quotes
parameters:
  a: {value: 1, about: one thing, and another} # here
