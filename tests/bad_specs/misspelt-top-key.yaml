# expect: unknown key 'paramters'
# expect: 'parameters'
paramters: # here
  a: 1
