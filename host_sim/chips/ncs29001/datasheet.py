"""The NCS29001's limits, under the names of the datasheet's tables. Pairs are (least, most).

Its typical values are the defaults of `spec.Model`, where a board file can change them.
"""

# Absolute Maximum Ratings
VIN_RATING = 30.0
PIN_RATING = 5.5  # of all the other pins

# Operating Conditions
VIN = (8.5, 18.0)
LOGIC_THRESHOLDS = (1.0, 2.0)  # the highest low and the lowest high, on PWMin and STBY
FBP = (0.5, 3.0)
DIMMING_HZ = (100, 300)
DIMMING_DUTY = (0.03, 0.95)

# The summary on the first page
SUMMARY_DIMMING_HZ = 500

# Thermal Ratings
AMBIENT = (-40.0, 85.0)
JUNCTION_RATING = 150.0

# Electrical Specifications
VREF = 5.0
FREQUENCY = (100e3, 500e3)

# Application Conditions
V_INDUCTOR = (8.5, 80.0)
V_OUT = (50.0, 240.0)
MOST_RATIO = 5.0  # of the output to the inductor's supply

# Pin Description: the capacitor on pin 1
C_VIN = 1e-6

# Standby On and Off Sequence
STBY_PULL_UP_OHMS = 5e6
DRAIN_NS = 50_000_000

# Gate and PWMout Pin Driver Circuit: 7.7 V from a VIN of 8.5 V
GATE_DROPOUT = 0.8

# Equation 39: the frequency is OSCILLATOR_HZ_OHMS / (RT + OSCILLATOR_OHMS).
OSCILLATOR_HZ_OHMS = 13.75e9
OSCILLATOR_OHMS = 5e3
