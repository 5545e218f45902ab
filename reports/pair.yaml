# A server with a cold spare and one repair crew: the smallest useful spec.
title: Duplicated server with repair

# Formulas are derived in these symbols. A value is used only for numbers, tables and plots.
parameters:
  lambda: {value: 0.01, unit: 1/h, about: failure rate of one server}
  mu: {value: 0.1, unit: 1/h, about: repair rate}

# A result is also given in a ratio such as this, where that is simpler.
define:
  rho: lambda/mu

models:
  pair:
    kind: system
    components:
      # Two like servers, of which one must work. The spare cannot fail while it waits.
      server: {count: 2, need: 1, standby: cold, failure: lambda, repair: mu}
    crews: 1
    up: server
