"""A seeded spec is refused with a reason, survives every fault, or warns of those it does not."""

import random
from dataclasses import replace

import pytest

from host_sim.board import PLATFORMS
from tests.tools.design.survival import corners, designed, surprises

AIR = [25, 25, "0:40", "-20:60", "-25:85", 70]
LED_MODELS = ["D(Is=.27n Rs=5.65 N=6.79 Cjo=42p)", "D(Is=.23f Rs=17.6 N=3.43 Cjo=42p)"]
MOST_CURRENT = {
    **dict.fromkeys(("model.v_ref", "model.k", "model.backlight_ratio"), "high"),
    **dict.fromkeys(("r_ref", "r_backlight", "c_switch", "diode.capacitance"), "low"),
}
LOW_LOSS = dict.fromkeys(("model.r_sense", "model.r_switch"), "low")
LEANINGS = [
    MOST_CURRENT | LOW_LOSS | dict.fromkeys(("leds.vf", "backlight_leds.vf", "clamp.value"), end)
    for end in ("low", "high")
] + [MOST_CURRENT | dict.fromkeys(LOW_LOSS, "high")]


def led(rng, low, high):
    if rng.random() < 0.2:
        return {"led_spice": rng.choice(LED_MODELS)}
    return {"vf": round(rng.uniform(low, high), 2)}


def ncp5008(rng):
    mode, low = (
        rng.choice(["remote"] * 3 + ["wide", "local", "dac"]),
        rng.choice([2.7, 3, 3.6, 4.5]),
    )
    parallel, most = rng.choice([1, 1, 1, 2, 3]), 0.012 if mode in ("local", "dac") else 0.06
    return led(rng, 2.6, 3.6) | {
        "supply": (low, max(low, rng.choice([low, 4.2, 5.25, 6]))),
        "leds": rng.choice([2, 3, 3, 4, 4]),
        "current": round(most / 20 ** rng.random() / parallel, 5),
        "parallel": parallel,
        "mode": mode,
        "semi_pulsed": rng.random() < 0.15,
        "platform": rng.choice([n for n, t in PLATFORMS.items() if t.mcu.dac or mode != "dac"]),
    }


def ncp5608(rng):
    flash_leds = rng.choice([0, 1, 1, 2, 3, 4])
    backlight = led(rng, 1.9, 4.2) | {
        "leds": rng.randint(1, 4),
        "current": round(rng.uniform(0.0015, 0.035), 4),
    }
    return ({} if flash_leds and rng.random() < 0.2 else backlight) | {
        "supply": (rng.choice([2.7, 3, 3.3]), rng.choice([3.6, 4.2, 5.5])),
        "flash_leds": flash_leds,
        "flash_current": round(rng.uniform(0.01, 0.1) * (4 // (flash_leds or 4)), 3),
        "platform": rng.choice(list(PLATFORMS)),
    }


SPECS = {"NCP5008": ncp5008, "NCP5009": ncp5008, "NCP5608": ncp5608}
SEEDS = [pytest.param(n, marks=[pytest.mark.slow] * (n > 0)) for n in range(36)]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "part", ["NCP5008", pytest.param("NCP5009", marks=pytest.mark.slow), "NCP5608"]
)
def test_no_fault_comes_as_a_surprise(tmp_path, part, seed):
    rng = random.Random(f"{part} {seed}")
    spec = SPECS[part](rng) | {"ambient": rng.choice(AIR)}
    if made := designed(part, spec, tmp_path):
        result, board = made
        for values in corners(board.chips["panel"], rng, LEANINGS):
            # The NCP5608 limits its current into a short.
            assert surprises(result, board, values, seconds=60, protections=["short-circuit"]) == []


def test_a_design_without_its_notes_is_caught(tmp_path):
    spec = {"supply": 3.6, "leds": 3, "vf": 3.2, "current": 0.02}
    result, board = designed("NCP5008", spec, tmp_path)
    assert not result.warnings and {note.fault for note in result.unavoidable} == {"output-short"}
    found = surprises(replace(result, unavoidable=()), board, {}, seconds=1)
    assert {fault for fault, *_ in found} == {"output-short"}
