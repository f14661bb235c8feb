"""The NCP5608's limits, under the names of the datasheet's tables. Pairs are (least, most).

Its typical values are the defaults of `spec.Model`, where a board file can change them.
"""

# Maximum Ratings
VBAT_RATING = 7.0
INPUT_ABOVE_VBAT = 0.3  # on SDA and SCL
AMBIENT = (-40.0, 85.0)
JUNCTION_LIMIT = 125.0  # while operating
JUNCTION_RATING = 150.0

# Power Supply Section
VBAT = (2.7, 5.5)
OVP = (4.8, 5.5)
OPERATING_CURRENT_VBAT = 3.6  # the lower of the two supplies at which it is given

# Analog Section
IREF = (1e-6, 100e-6)

# Digital Parameters Section
SCL_PERIOD_NS = 2500  # 400 kHz
HIGH_OF_VCC = 0.7

# Pin Function Description, and its note 2
SINKS = 4  # in each bank
PIN_LIMIT = {"backlight": 0.03, "flash": 0.1}
TOTAL_LIMIT = 0.5
C_OUT = 4.7e-6
C_IN = 10e-6

# Table 1, Programming Table
FIRST_BYTE = 0b0111_0010
BACKLIGHT_REGISTER = 0x01
FLASH_REGISTER = 0x02
BACKLIGHT_CODE = 0b0001_1111
BACKLIGHT_RESERVED = 0b0110_0000
LED4 = 0b1000_0000
FLASH_CODE = 0b0111_1111
FLASH_RESERVED = 0b1000_0000
