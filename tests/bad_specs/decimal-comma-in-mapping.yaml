# expect: decimal comma
# expect: Write 0.01
parameters:
  a: {value: 0,01, unit: 1/h} # here
