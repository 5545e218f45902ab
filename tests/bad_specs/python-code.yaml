# expect: unexpected '.'
define:
  x: __import__('os').system('true') # here
