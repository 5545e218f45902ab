# expect: an hour in Ukrainian and a year in Russian
parameters:
  a: {value: 1, unit: 1/год} # here
