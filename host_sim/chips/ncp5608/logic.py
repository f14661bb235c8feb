"""The NCP5608 behind its pins: two write-only registers on I2C, and their rules."""

from collections import Counter
from dataclasses import replace

from ... import rules
from ...values.quantities import format_quantity
from ...wires.clock import NS
from ...wires.i2c import Port
from ...wires.signals import LOGIC_VOLTS
from ..logic import Logic, LostSetting
from . import datasheet
from .drive import Demand, Drive
from .spec import Spec

_ADDRESS = Spec.ADDRESS
# Register -> its name and the bits that must stay low.
_REGISTERS = {
    datasheet.BACKLIGHT_REGISTER: ("backlight", datasheet.BACKLIGHT_RESERVED),
    datasheet.FLASH_REGISTER: ("flash", datasheet.FLASH_RESERVED),
}
_EIGHT_CLOCKS_NS = 8 * datasheet.SCL_PERIOD_NS
_PULL_UP_OHMS = 4.7e3  # assumed: the board's own


class ChipLogic(Logic[Spec, Drive]):
    drive = Drive()

    def start(self) -> None:
        self._address = -1
        self._previous = -1  # the address before this one
        self._read = False
        self._mine = False
        self._was_addressed = False
        self._data: list[int] = []
        self._unseen = set() if self.known else {name for name, _ in _REGISTERS.values()}
        if self._unseen:
            self.log.note("each register is unknown until it is written")
        self._pull_up()
        self._port = Port(self.log.chip, self.pins["sda"], self.pins["scl"], self.clock, self)
        self.supply_changed()

    @property
    def state(self) -> str:
        return "on" if self.drive.on else "unknown" if self._unseen else "off"

    @property
    def settings(self) -> dict[str, int | float | str]:
        seen = (name for name, _ in _REGISTERS.values() if name not in self._unseen)
        return {f"{name}_register": getattr(self.drive, name) for name in seen}

    @property
    def took_effect(self) -> bool:
        return self._was_addressed

    def why_idle(self) -> str:
        return f"Nothing was sent to its address, 0x{_ADDRESS:02X}. Make its driver on this bus."

    def supply_changed(self) -> None:
        spec = self.spec
        self._pull_up()
        self._powered = spec.vbat > spec.model.v_reset
        if not self._powered:
            self._reset(spec.vbat)
        else:
            self._check_pull_up(spec.vbat)
        self._check_total(self.drive)

    def battery_sagged(self, volts: float) -> None:
        self._check_pull_up(volts)
        if volts <= self.spec.model.v_reset:
            self._reset(volts)

    @property
    def powered(self) -> bool:
        return self._powered

    def _reset(self, vbat: float) -> None:
        for bank in self.spec.banks:
            if self.drive.demand(self.spec, bank).per_pin:
                self.lost[f"{bank} level"] = LostSetting(self.clock.now, vbat)
        self._port.reset()
        self._unseen.clear()
        self.apply(Drive(), f"Vbat, {vbat:.4g} V, is too low: both registers are lost")

    def _check_pull_up(self, vbat: float) -> None:
        spec = self.spec
        if spec.v_pullup and spec.v_pullup > vbat + datasheet.INPUT_ABOVE_VBAT + 1e-9:
            self.log.violation(
                rules.LOGIC_LEVEL,
                f"SDA and SCL are pulled up to {spec.v_pullup:g} V, more than 0.3 V above Vbat, "
                f"{vbat:.4g} V. Pull them up to a lower rail.",
            )

    def addressed(self, address: int, read: bool) -> bool:
        self._previous, self._address, self._read = self._address, address, read
        self._data = []
        self._mine = address == _ADDRESS and not read and self._powered
        self._was_addressed |= address == _ADDRESS
        return self._mine

    def received(self, byte: int) -> bool:
        self._data.append(byte)
        return len(self._data) <= 2

    def acknowledged(self, ack: bool, duration: int) -> None:
        if self._address == _ADDRESS:
            self._check_speed(duration)
        if self._mine and not ack and len(self._data) <= 2:
            # Only a capture can show this: the model itself acknowledged.
            self._mine = False
            self.log.violation(
                rules.NO_ACKNOWLEDGE,
                "A write to 0x39 was not acknowledged, so nothing was latched. Check the chip's "
                "supply, its SDA and SCL wiring, and the pull-ups.",
            )
        elif self._mine and len(self._data) == 2:
            self._latch(*self._data)
        elif self._address == _ADDRESS and self._read and not ack:
            self.log.note("a read was not answered: the chip is write-only")
        elif self._address == datasheet.FIRST_BYTE and not (ack or self._read or self._scanning):
            self.log.violation(
                rules.I2C_ADDRESS,
                "Nobody answered at 7-bit address 0x72, which is 0xE4 on the wire. The datasheet's "
                "$72 is the whole first byte: pass 0x39 to machine.I2C or busio.I2C.",
            )

    def requested(self) -> int:
        return 0xFF  # never reached: reads are not acknowledged

    def ended(self, cut_short: bool) -> None:
        count, mine, self._mine = len(self._data), self._mine, False
        if mine and (count == 1 or (count == 0 and cut_short)):
            self.log.violation(
                rules.INCOMPLETE_TRANSFER,
                "The transfer ended before the value, so nothing was latched. Send address, "
                "register and value in one transaction.",
            )
        elif mine and count > 2:
            self.log.violation(
                rules.EXTRA_BYTES,
                "More than a register and a value were sent. Write each register in a "
                "transaction of its own.",
            )

    @property
    def _scanning(self) -> bool:
        # On the wire a refused write and a scan's probe look alike; a scan counts upwards.
        return self._previous == self._address - 1

    def _latch(self, register: int, value: int) -> None:
        if register not in _REGISTERS:
            self.log.violation(
                rules.UNKNOWN_REGISTER,
                f"Register 0x{register:02X} does not exist. Use 0x01 (backlight) or 0x02 (flash).",
            )
            return
        name, reserved = _REGISTERS[register]
        if value & reserved:
            led4 = " LED4 is switched by bit 7, not by bit 6." if name == "backlight" else ""
            self.log.violation(
                rules.RESERVED_BITS,
                f"0x{value:02X} sets reserved bits of the {name} register. Keep the bits "
                f"0x{reserved:02X} low.{led4}",
            )
        drive = replace(self.drive, **{name: value & ~reserved})
        demand = drive.demand(self.spec, name)
        if not demand.per_pin:
            text = "dark, and the pump keeps running" if value & ~reserved else "dark"
        elif self.electrical:
            text = _described(demand)
        else:
            share = demand.per_pin / getattr(self.spec, f"{name}_full_scale")
            text = f"{len(demand.leds)} LEDs at {share:.0%} of full"
        self.known = name not in self._unseen
        self._unseen.discard(name)
        self.lost.pop(f"{name} level", None)
        self.apply(drive, f"{name} register 0x{value:02X}: {text}")
        self._check_total(drive)

    def _pull_up(self) -> None:
        for net in self.pins.values():
            net.pull("I2C pull-up", self.spec.v_pullup or LOGIC_VOLTS, _PULL_UP_OHMS)

    def _check_speed(self, eight_clocks: int) -> None:
        if self.too_short(
            eight_clocks, _EIGHT_CLOCKS_NS, "the time for eight SCL clocks (400 kHz)"
        ):
            speed = format_quantity(8 * NS / max(eight_clocks, 1), "Hz", 3)
            self.log.violation(
                rules.I2C_SPEED, f"SCL ran at {speed}. Set the bus to 400 kHz or less."
            )

    def _check_total(self, drive: Drive) -> None:
        total = drive.total_demand(self.spec)
        if self.electrical and total > datasheet.TOTAL_LIMIT + 1e-9:
            self.log.violation(
                rules.TOTAL_CURRENT,
                f"Both banks together ask for {total * 1e3:.1f} mA. Lower one of them to keep the "
                "total at 500 mA or less.",
            )


def _described(demand: Demand) -> str:
    """Such as "4 x 30 mA"."""
    loads = [f"{n} x {format_quantity(amps, 'A', 3)}" for amps, n in Counter(demand.leds).items()]
    if demand.tied_pins:
        wasted = format_quantity(demand.tied_pins * demand.per_pin, "A", 3)
        loads.append(f"{wasted} into pins with no LED")
    return " and ".join(loads) or "no LED is fitted"
