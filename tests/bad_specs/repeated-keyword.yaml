# expect: is repeated
title: a
Title: b # here
