"""The smallest footprint in KiCad's library that suits a part's ratings.

The limits are ours: what usual parts in each package are rated for, on an ordinary board.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..sizing import capacitors
from .model import Component, Kind

SOT_23 = "Package_TO_SOT_SMD:SOT-23"
_ANY = math.inf
_METRIC = {
    "0603": "1608", "0805": "2012", "1206": "3216", "1210": "3225", "1812": "4532",
    "2010": "5025", "2220": "5650", "2512": "6332",
}  # fmt: skip


class _Package(NamedTuple):
    footprint: str
    volts: float = _ANY
    amps: float = _ANY
    watts: float = _ANY
    size: float = _ANY  # an inductor's henries x amperes^2, or a capacitor's farads x volts


def _chip(library: str, prefix: str, case: str) -> str:
    return f"{library}:{prefix}_{case}_{_METRIC[case]}Metric"


_TERMINALS = (
    _Package(
        "TerminalBlock_Phoenix:TerminalBlock_Phoenix_MKDS-1,5-2-5.08_1x02_P5.08mm_Horizontal",
        400,
        17.5,
    ),
    _Package(
        "TerminalBlock_Phoenix:TerminalBlock_Phoenix_MKDS-3-2-5.08_1x02_P5.08mm_Horizontal", 400, 24
    ),
)
_DIODES = (
    _Package("Diode_SMD:D_SOD-123", 100, 1, 0.4),
    _Package("Diode_SMD:D_SMA", 1000, 2, 1),
    _Package("Diode_SMD:D_SMB", 1000, 3, 1.5),
    _Package("Diode_SMD:D_SMC", 1000, 8, 2.5),
    _Package("Package_TO_SOT_THT:TO-220-2_Vertical", 1200, 40, 40),
    _Package("Package_TO_SOT_THT:TO-247-2_Vertical", 1200, 120, 100),
)
_TRANSISTORS = (
    _Package("Package_TO_SOT_SMD:SOT-223-3_TabPin2", 600, 2, 1),
    _Package("Package_TO_SOT_SMD:TO-252-2", 800, 15, 2),
    _Package("Package_TO_SOT_SMD:TO-263-2", 800, 50, 3),
    _Package("Package_TO_SOT_THT:TO-220-3_Vertical", 1000, 80, 40),
    _Package("Package_TO_SOT_THT:TO-247-3_Vertical", 1200, 150, 100),
)
_PACKAGES: Mapping[Kind, Sequence[_Package]] = {
    "resistor": (
        _Package(_chip("Resistor_SMD", "R", "0603"), 50, watts=0.1),
        _Package(_chip("Resistor_SMD", "R", "0805"), 150, watts=0.125),
        _Package(_chip("Resistor_SMD", "R", "1206"), 200, watts=0.25),
        _Package(_chip("Resistor_SMD", "R", "2010"), 200, watts=0.5),
        _Package(_chip("Resistor_SMD", "R", "2512"), 200, watts=1),
        _Package("Resistor_THT:R_Axial_DIN0309_L9.0mm_D3.2mm_P12.70mm_Horizontal", 350, watts=0.5),
        _Package("Resistor_THT:R_Axial_DIN0414_L11.9mm_D4.5mm_P15.24mm_Horizontal", 500, watts=2),
        _Package("Resistor_THT:R_Axial_DIN0617_L17.0mm_D6.0mm_P20.32mm_Horizontal", 750, watts=3),
        _Package("Resistor_THT:R_Axial_Power_L25.0mm_W9.0mm_P30.48mm", 350, watts=5),
        _Package("Package_TO_SOT_THT:TO-220-2_Vertical", 350, watts=30),
        _Package("Package_TO_SOT_THT:TO-247-2_Vertical", 700, watts=100),
    ),
    "film": (
        _Package("Capacitor_THT:C_Rect_L19.0mm_W9.0mm_P15.00mm_MKS4", size=0.3e-3),
        _Package("Capacitor_THT:C_Rect_L26.5mm_W11.5mm_P22.50mm_MKS4", size=0.8e-3),
        _Package("Capacitor_THT:C_Rect_L31.5mm_W17.0mm_P27.50mm_MKS4", size=2.5e-3),
        _Package("Capacitor_THT:C_Rect_L41.5mm_W24.0mm_P37.50mm_MKS4", size=5e-3),
        _Package("Capacitor_THT:C_Rect_L41.5mm_W35.0mm_P37.50mm_MKS4", size=10e-3),
    ),
    "electrolytic": (
        _Package("Capacitor_THT:CP_Radial_D6.3mm_P2.50mm", 100, size=2.5e-3),
        _Package("Capacitor_THT:CP_Radial_D8.0mm_P3.50mm", 100, size=5e-3),
        _Package("Capacitor_THT:CP_Radial_D10.0mm_P5.00mm", size=6e-3),
        _Package("Capacitor_THT:CP_Radial_D12.5mm_P5.00mm", size=12e-3),
        _Package("Capacitor_THT:CP_Radial_D16.0mm_P7.50mm", size=25e-3),
        _Package("Capacitor_THT:CP_Radial_D18.0mm_P7.50mm", size=50e-3),
        _Package("Capacitor_THT:CP_Radial_D35.0mm_P10.00mm_SnapIn", size=0.25),
    ),
    "inductor": (
        # The NCP5008's datasheet has 22 uH for 364 mA in a 1210.
        _Package(_chip("Inductor_SMD", "L", "1210"), amps=1, size=3.5e-6),
        _Package("Inductor_SMD:L_Bourns-SRN4018", amps=2, size=12e-6),
        _Package("Inductor_SMD:L_Bourns_SRN6045TA", amps=4, size=70e-6),
        _Package("Inductor_SMD:L_12x12mm_H8mm", amps=8, size=450e-6),
        _Package("Inductor_SMD:L_Vishay_IHLP-6767", amps=30, size=2.5e-3),
        _Package("Inductor_THT:L_Radial_D27.9mm_P19.05mm_Vishay_IHB-3", amps=35, size=10e-3),
        _Package("Inductor_THT:L_Toroid_Vertical_L54.0mm_W23.8mm_P20.10mm_Bourns_5700", size=40e-3),
    ),
    "fuse": (
        _Package(_chip("Fuse", "Fuse", "1206"), 32, 5),
        _Package("Fuse:Fuse_Littelfuse-NANO2-451_453", 125, 10),
        _Package("Fuse:Fuseholder_Cylinder-5x20mm_Schurter_0031_8201_Horizontal_Open", 250, 16),
        _Package("Fuse:Fuseholder_Cylinder-6.3x32mm_Schurter_0031-8002_Horizontal_Open", 250, 25),
    ),
    "diode": _DIODES,
    "schottky": _DIODES,
    "zener": (
        _Package("Diode_SMD:D_SOD-123", watts=0.5),
        _Package("Diode_SMD:D_SMA", watts=1.5),
        _Package("Diode_SMD:D_SMB", watts=5),
    ),
    "led": (
        _Package("LED_SMD:LED_PLCC-2_3x2mm_KA", amps=0.05, watts=0.15),
        _Package("LED_SMD:LED_PLCC_2835", amps=0.25, watts=0.8),
        _Package("LED_SMD:LED_Cree-XP", amps=3, watts=10),
    ),
    "led-strip": [_Package(each.footprint, amps=each.amps) for each in _TERMINALS],
    "mosfet": _TRANSISTORS,
    "regulator": _TRANSISTORS,
    "phototransistor": (_Package("LED_THT:LED_D3.0mm_Clear"),),
    "button": (_Package("Button_Switch_THT:SW_PUSH_6mm"),),
    "terminals": _TERMINALS,
}


def footprint(component: Component) -> str:
    """Empty if none is large enough. A chip's part names its own."""
    kind, part = component.kind, component.part
    value, volts, amps = part.value or 0.0, part.voltage or 0.0, part.current or 0.0
    if kind == "header":
        return f"Connector_PinHeader_2.54mm:PinHeader_1x{len(component.pins):02}_P2.54mm_Vertical"
    if kind == "ceramic":
        return _chip("Capacitor_SMD", "C", capacitors.ceramic_case(value, volts))
    if kind == "fuse":
        amps = amps or value
    size = value * (amps**2 if kind == "inductor" else volts)
    needed = volts, amps, part.power or 0.0, size
    suiting = (
        package.footprint
        for package in _PACKAGES[kind]
        if all(need <= most * 1.001 for need, most in zip(needed, package[1:], strict=True))
    )
    return next(suiting, "")
