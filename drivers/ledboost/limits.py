"""A lowest and a highest brightness for a light."""

from ._light import check

if False:
    from ._light import Light


def set_limits(light: "Light", lowest: float = 0, highest: float = 1) -> None:
    """Keep `brightness`, `on()` and every effect within these from now on. 0 is still dark.

    The chip's own units, such as `level`, are not limited.
    """
    check("highest", highest, 0.001, 1)
    light.limits = (check("lowest", lowest, 0, highest), highest)
    state = light._state
    if not state.dark and not lowest <= light._setting() <= highest:
        state.lit_brightness = light._limited(light._setting())
    if light.is_on and not lowest <= light.brightness <= highest:
        light._show(light.brightness)
