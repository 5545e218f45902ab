title: Loss of pitch control in a flight
parameters: {lambda_fcc: 2e-4, lambda_hyd: 5e-5, lambda_act: 1e-5, lambda_adr: 8e-5, T: 10}
models:
  pitch:
    kind: system
    components:
      computers: {count: 3, failure: lambda_fcc}
      sensors: {count: 3, need: 2, failure: lambda_adr}
      green: {failure: lambda_hyd}
      yellow: {failure: lambda_hyd}
      left: {failure: lambda_act}
      right: {failure: lambda_act}
    gates:
      elevator_1: left or green
      elevator_2: right or yellow
    down: computers or sensors or (elevator_1 and elevator_2)
