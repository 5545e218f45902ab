# expect: a spec is a mapping
- a # here
