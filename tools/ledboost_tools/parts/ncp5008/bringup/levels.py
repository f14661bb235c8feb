"""Which driver fits an NCP5008/9's wiring, and what each of its levels asks of the chip."""

from host_sim.chips.ncp5008 import Drive, Spec, datasheet
from host_sim.values import InputError
from host_sim.wires import LOGIC_VOLTS

from ....part_kit.bringup.steps import DriverCall
from ....part_kit.netlist import DIMMING_HZ, pulses

# The drivers' levels.
_LOCAL_TOP, _LOCAL_FIRST_PERMILLE = 991, 10
WIDE_LOCAL_TOP = 100
_DAC_STEP = LOGIC_VOLTS / 255
_DAC_V_REF = 1.24
_R_REF = (19_000, 490_000)  # that every driver takes


def mode(spec: Spec) -> str:
    """One of "remote", "local", "dac" and "wide"."""
    cs, clock, local = (isinstance(spec.pins.get(pin), int) for pin in ("cs", "clock", "local"))
    if cs and clock and spec.pins.get("local") != "gnd":
        return "wide" if local else "remote"
    if not local and spec.pins.get("local") != "gnd":
        raise InputError(
            "pins: with this wiring the chip can never light. Put cs and clock on GPIOs, or "
            'give local = "gnd"'
        )
    return "dac" if "dac" in spec.pins else "local"


def top_levels(spec: Spec) -> dict[str, int]:
    tops = {
        "remote": datasheet.TOP_LEVEL,
        "wide": WIDE_LOCAL_TOP + datasheet.TOP_LEVEL,
        "local": _LOCAL_TOP,
        "dac": 1 + max(0, int((_DAC_V_REF - spec.r_ref * datasheet.IREF[0]) / _DAC_STEP)),
    }
    return {"level": tops[mode(spec)]}


def drive(spec: Spec, level: int, dac_top: int, dac_error: float = 0.0) -> Drive:
    """`dac_top` is the driver's top level, which it works out from the R1 that it is told."""
    if not level:
        return Drive()
    match mode(spec):
        case "remote":
            return Drive(level=level)
        case "wide" if level > WIDE_LOCAL_TOP:
            return Drive(level=level - WIDE_LOCAL_TOP)
        case "wide":
            duty = level / WIDE_LOCAL_TOP
        case "local":
            duty = (_LOCAL_FIRST_PERMILLE + level - 1) / 1000
        case _:
            return Drive(local=True, dac_volts=max(0, (dac_top - level) * _DAC_STEP + dac_error))
    return Drive(local=True, gate=pulses(duty, DIMMING_HZ))


def always_on(spec: Spec) -> bool:
    return spec.pins.get("cs") == spec.pins.get("local") == "gnd"


def driver(spec: Spec) -> DriverCall | None:
    """None where no driver fits the wiring."""
    options = {"r_ref": min(max(round(spec.r_ref), _R_REF[0]), _R_REF[1])}
    cs, local = spec.pins.get("cs"), spec.pins.get("local")
    if "dac" in spec.pins:
        fits = local == "gnd" and cs != "gnd" and options["r_ref"] == round(spec.r_ref)
        return DriverCall("ncp5008_dac", "NCP5008DAC", ("cs", "dac"), options) if fits else None
    if mode(spec) == "remote":
        return DriverCall("ncp5008", "NCP5008", ("cs", "clock"), options)
    if mode(spec) == "wide":
        return DriverCall("ncp5008_wide", "NCP5008Wide", ("cs", "clock", "local"), options)
    # With one of the two pins grounded, the chip runs while the other is low.
    gates = tuple(pin for pin, to in (("cs", cs), ("local", local)) if to != "gnd")
    return DriverCall("ncp5008_local", "NCP5008Local", gates, options) if len(gates) == 1 else None
