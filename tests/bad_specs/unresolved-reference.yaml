# expect: [@nothing] is unresolved
report:
  - text: See [@nothing]. # here
