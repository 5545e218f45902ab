# expect: second YAML document
title: a
---
title: b # here
