# expect: reads format 1, not 2
format: 2 # here
