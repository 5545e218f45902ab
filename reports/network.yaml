# A bridge network whose links fail and are repaired.
title: A bridge network

parameters:
  lambda: {value: 2, unit: per year, about: failure rate of a link}
  T: {value: 12, unit: h, about: mean time to repair a link} # units may differ; they are converted

models:
  bridge:
    kind: network
    every_link: {failure: lambda, repair: 1/T}
    links:
      e1: {between: [S, a]}
      e2: {between: [S, b]}
      e3: {between: [a, b]}
      e4: {between: [a, D]}
      e5: {between: [b, D]}
    # The network is up while every sink is reached from a source.
    sources: [S]
    sinks: [D]
