"""The rating to buy for each of a board file's rated parts."""

from .parts_list import POWER_MARGIN, capacitor_volts, rating

_WATTS = (0.125, 0.25, 0.5, 1, 1.5, 2, 3, 5)
_LED_MARGIN = 1.05  # its stress is already the worst, and LEDs are sold by few ratings


def to_buy(key: str, stress: float) -> float:
    table, _, name = key.partition(".")
    if table in ("capacitor", "c_in"):
        return capacitor_volts(stress)
    if name.endswith("p_max"):
        return rating(stress, POWER_MARGIN, _WATTS)
    return rating(stress, _LED_MARGIN) if table.endswith("leds") else rating(stress)
