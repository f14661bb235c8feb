"""The steps, their windows and the printed sheet."""

import random

import pytest

from host_sim import Bench
from host_sim.board import load_board
from ledboost_tools.bringup import firmware
from ledboost_tools.bringup.light import lights_of
from ledboost_tools.bringup.procedure import procedure_of
from ledboost_tools.part_kit.bringup.trial import Condition
from ledboost_tools.part_kit.limits.variation import variant
from ledboost_tools.parts import family_of
from ledboost_tools.schematic import board_circuit
from tests.tools.schematic.boards import NAMES, board


@pytest.mark.parametrize(
    "name",
    ["pico-ncp5008", "pico-ncp5008-local", "pico-ncp5008-wide", "esp32-ncp5008-dac"]
    + ["circuitpython-ncp5608", "pi-ncs29001"],
)
def test_typing_the_steps_on_a_good_board_gives_readings_in_their_windows(name):
    filed, rng = load_board(name), random.Random(name)
    (light,) = lights_of(board_circuit(filed)).values()
    variations = family_of(light.spec).tolerances.variations(light.spec)
    ends = {each.key: rng.choice([each.low, each.high]) for each in variations}
    real = type(filed)(filed.platform, {light.name: variant(light.spec, ends)})
    stages, call, names = procedure_of(light).stages, light.family.driver(light.spec), {}
    assert [stage.step.title for stage in stages][0] == "No power"
    with Bench(real) as bench:
        exec(firmware.making(light, call, filed.target), names)
        chip = bench[light.name]
        for stage in (each for each in stages if each.step.condition.powered):
            chip.set(**{light.spec.SUPPLY: stage.step.condition.supply})
            exec(firmware.setting(call, Condition()), names)
            exec(firmware.setting(call, stage.step.condition), names)
            bench.run(3)
            assert chip.supply_current < stage.limit
            for each in stage.measurements:
                if each.probe.key in ("supply_current", "v_out", "led_current"):
                    assert each.is_good(getattr(chip, each.probe.key)), (stage.step.title, each)
        assert not bench.violations


@pytest.mark.parametrize("name", [n for n in NAMES if n in ("semi-pulsed", "shifted", "several")])
def test_the_sheet_has_each_test_point_on_its_schematic(name):
    from ledboost_tools.bringup.sheet import render

    circuit = board_circuit(board(name))
    page = render(circuit, [procedure_of(light) for light in lights_of(circuit).values()])
    assert page.count("<svg") == len(circuit.lights)
    assert ">TP1</text>" in page and "<b>TP1</b>" in page
    assert 'b<&"' not in page and "{R" not in page and "{limit}" not in page


def test_the_steps_say_what_never_to_do_and_where_it_can_kill(ledboost):
    low, high = (ledboost("bringup", name).out for name in ("pico-ncp5008", "pico-ncs29001"))
    assert "string unplugged" in low and "can kill" not in low
    assert high.index("can kill") < high.index("1. No power") < high.index("Standby")
    assert high.index("Standby") < high.index(". The lowest level\n") < high.index(". Full")
