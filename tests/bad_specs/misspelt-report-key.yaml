# expect: unknown key 'headng'
# expect: 'heading'
report:
  - headng: Results # here
