# expect: unknown name 'x'
report:
  - text: It is {{x}}. # here
