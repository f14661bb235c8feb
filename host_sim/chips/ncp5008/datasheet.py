"""The NCP5008/9's limits, under the names of the datasheet's tables. Pairs are (least, most).

Its typical values are the defaults of `spec.Model`, where a board file can change them.
"""

# Maximum Ratings
VBAT_RATING = 7.0
L2_RATING = 16.0
AMBIENT = (-25.0, 85.0)
JUNCTION_LIMIT = 125.0  # while operating
JUNCTION_RATING = 150.0

# Power Supply Section
VBAT = (2.7, 6.0)
OUTPUT_LIMIT = 15.0
PEAK_LIMIT = 0.4  # of the inductor's current
LOAD_LIMIT = 0.075

# Digital Section
HIGH_OF_VBAT = 0.7
LOW_OF_VBAT = 0.3
LOCAL_HIGH_OF_VBAT = 0.6  # typical; LOCAL has no guaranteed thresholds
PULL_UP_OHMS = (20e3, 80e3)  # on CS and on LOCAL
CS_LOW_NS = 250
CLOCK_PERIOD_NS = 200  # 5 MHz
REGISTER_CLEAR_NS = 30
POWER_ON_RESET_NS = 100_000

# Analog Section
IREF = (2.5e-6, 65e-6)

# Pin Function Description: the capacitors on pins 8 and 10
C_OUT = 2.2e-6
C_IN = 10e-6

# Table 1: the peak is Iref k (level + VALLEY), and the valley Iref k VALLEY.
TOP_LEVEL = 7
VALLEY = 0.5
