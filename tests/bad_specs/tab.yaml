# expect: indented with a tab
parameters:
	a: 1 # here
