"""A board for each chip and mode, and for each part that may be fitted."""

from host_sim.board import board_from_dict, load_board

BUNDLED = """
    pico-ncp5008 pico-ncp5008-local pico-ncp5008-wide esp32-ncp5008-dac pico-ncp5009 pico-handheld
    pi-ncs29001 pico-display
""".split()
BOOST = {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}}
PUMP = {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}
TV = {"part": "NCS29001", "pins": {"stby": 6, "pwm": 8}}
OWN = {
    "semi-pulsed": {"a": BOOST | {"semi_pulsed": True, "clamp": "15 V"}},
    "shifted": {
        "a": BOOST
        | {"vbat": 5, "level_shifter": True, "damper": {"value": "100 uF"}, "r_ref": "41k"}
        | {"leds": {"series": 3, "parallel": 2, "ballast": 33}}
    },
    "three-leds": {"a": PUMP | {"backlight_leds": {"count": 3}, "flash_leds": {"count": 1}}},
    "guarded": {
        "a": TV
        | {"fuse": 2, "bypass_diode": True, "fbn_clamp": True, "r_bleed": "470k", "v_fbp": 1}
        | {"c_out": "33 uF", "damper": {"value": "220 uF"}, "r_sc": 470}
    },
    "strips": {"a": TV | {"leds": {"series": 60, "parallel": 4, "ballast": 10}}},
    "several": {"a": BOOST, 'b<&"\\': PUMP, "=c": TV},
}
NAMES = [*BUNDLED, *OWN]


def board(name):
    if name in BUNDLED:
        return load_board(name)
    return board_from_dict({"platform": "pico", "chips": OWN[name]})
