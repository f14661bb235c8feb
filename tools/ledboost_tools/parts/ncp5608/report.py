"""The NCP5608 on the report page."""

from host_sim.chips.ncp5608 import SINKS, Drive, Spec, operating_point

from ...part_kit.drawing.charts import Chart, efficiency, over_supplies

START_SECONDS = 1e-3
_LED4 = 0x80


def brightest(spec: Spec) -> None:
    """The model is averaged, so it has no cycles to show."""


def charts(spec: Spec) -> list[Chart]:
    led4 = _LED4 if spec.backlight_leds.pins_used == SINKS else 0
    banks = (
        ("backlight", spec.backlight_leds, [Drive(backlight=led4 | n) for n in range(1, 32)]),
        ("flash", spec.flash_leds, [Drive(flash=n) for n in range(3, 128, 4)]),
    )
    circuits = over_supplies(spec, 3.0, 4.2)
    return [
        efficiency(
            [(name, [_point(circuit, drive) for drive in drives]) for name, circuit in circuits],
            f"The {bank} alone, before the die warms. A step is a change of pump ratio.",
            of=bank,
        )
        for bank, leds, drives in banks
        if leds.count
    ]


def _point(spec: Spec, drive: Drive) -> dict[str, float]:
    point = operating_point(spec, drive, "none")
    power = spec.vbat * point.supply_current
    return {
        "led_current": point.backlight + point.flash,
        "settling_time": spec.model.start_time,
        "efficiency": point.led_power / power if power else 0.0,
    }
