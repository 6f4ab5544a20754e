name: A report from a car
description: Something went wrong in your car, or everything worked. Both help.
labels: [car report]
body:
  - type: input
    id: car
    attributes:
      label: Car
      placeholder: E39 525i, 2001
    validations:
      required: true
  - type: textarea
    id: fitted
    attributes:
      label: What is fitted?
      description: Radio, MID or board monitor, navigation, amplifier, and any changer or telephone that is still plugged in.
    validations:
      required: true
  - type: input
    id: hardware
    attributes:
      label: Pi, I-Bus adapter, sound card and phone
  - type: textarea
    id: story
    attributes:
      label: What did you do, what did you expect, and what happened?
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: The doctor's report
      description: >-
        Soon after the fault, run `sudo dashbridge doctor --report FILE` and attach the file. It holds
        the versions, the checks, your config and the latest recording, with names, numbers, positions
        and addresses masked.
