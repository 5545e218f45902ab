# expect: '\input' cannot be typeset
report:
  - text: See $\input{secret}$. # here
