# expect: Markdown code fence
```yaml # here
parameters: {x: 1}
```
