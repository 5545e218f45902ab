title: A base station with a battery behind its mains supply
parameters: {MTBO: 2000, T_mains: 3, T_battery: 6, T_charge: 10, T_generator: 2, p: 0.9}
models:
  site:
    kind: chain
    transitions:
      - {from: mains, to: battery, rate: 1/MTBO}
      - {from: battery, to: charging, rate: 1/T_mains}
      - {from: battery, to: generator, rate: p/T_generator}
      - {from: battery, to: dark, rate: 1/T_battery}
      - {from: generator, to: charging, rate: 1/T_mains}
      - {from: dark, to: charging, rate: 1/T_mains}
      - {from: charging, to: mains, rate: 1/T_charge}
      - {from: charging, to: dark, rate: 1/MTBO}
    down: [dark]
