"""What every light promises."""

NAN = float("nan")


def case_starts_off(rig):
    rig.open()
    rig.expect_lowest_power()


def case_levels_reach_the_chip(rig):
    light = rig.open()
    top = light.max_level
    assert top == {"ncp5008": 7, "ncp5009": 7, "backlight": 31, "flash": 127}.get(rig.kind, top)
    for level in list(range(1, top, 1 + top // 32)) + [top, 0, top, 1]:
        light.level = level
        rig.expect(level)


def case_brightness_is_lit_above_zero_and_never_falls(rig):
    light = rig.open()
    levels = []
    for brightness in [0, 1e-9, 0.001] + [n / 25 for n in range(1, 26)]:
        light.brightness = brightness
        assert light.brightness == brightness
        rig.expect(light.level)
        levels.append(light.level)
    assert levels == sorted(levels)
    assert levels[:2] == [0, 1] and levels[-1] == light.max_level


def case_brightness_follows_cie_1931(rig):
    if rig.kind == "wide":
        return  # its levels are unevenly spaced, so it is checked against its LED current instead
    light = rig.open()
    # Lightness and relative luminance, from the published table.
    for brightness, luminance in ((0.25, 0.0442), (0.5, 0.1842), (0.75, 0.4828), (0.9, 0.7630)):
        light.brightness = brightness
        assert abs(light.level - max(1, luminance * light.max_level)) <= 0.55


def case_small_increments_add_up(rig):
    light = rig.open()
    for _ in range(99):
        light.brightness += 0.01
    assert abs(light.brightness - 0.99) < 1e-4
    assert light.level >= 0.96 * light.max_level


def case_brightness_read_back_keeps_the_level(rig):
    light = rig.open()
    for level in list(range(0, light.max_level, 1 + light.max_level // 40)) + [light.max_level]:
        light.level = level
        light.brightness = light.brightness
        rig.expect(level)


def case_on_is_full_at_first_then_the_last_lit_setting(rig):
    light = rig.open()
    light.on()
    rig.expect(light.max_level)
    light.brightness = 0.61
    level = light.level
    light.off()
    rig.expect_lowest_power()
    light.on()
    rig.expect(level)
    assert light.brightness == 0.61
    light.level = 1
    light.brightness = 0
    light.on()
    rig.expect(1)


def case_bad_values_name_the_range_and_change_nothing(rig):
    light = rig.open()
    light.level = 1
    rig.expect(1)
    top = light.max_level
    for name, span, out_of_range, wrong_type in (
        ("level", "0 to " + str(top), (-1, top + 1, 1 << 70), (1.0, "1", None, True, NAN)),
        ("brightness", "0 to 1", (-0.01, 1.01, NAN, float("inf"), 50), ("0.5", None, True, 1j)),
    ):
        for error, values in ((ValueError, out_of_range), (TypeError, wrong_type)):
            for value in values:
                before = rig.bench.time
                assert span in rig.raises(error, setattr, light, name, value)
                assert rig.bench.time == before  # every platform call takes time
                rig.expect(1)


def case_the_same_value_is_sent_again(rig):
    light = rig.open()
    for name, value in (("level", 1), ("brightness", 0.5), ("level", 0)):
        setattr(light, name, value)
        level = light.level
        if rig.kind != "ncs29001":  # which latches off instead, and has restart()
            rig.chip.set(vbat=1.0)
            rig.chip.set(vbat=3.6)
            rig.bench.run(0.001)
        before = rig.bench.time
        setattr(light, name, value)
        assert rig.bench.time > before or not level
        rig.expect(level)


def case_a_current_read_back_is_accepted_whatever_the_floats(rig):
    if rig.kind not in ("backlight", "flash"):
        return
    # Single and 30-bit floats round these the wrong way. 19,200 ohms is exactly 500 mA of flash.
    for ohms in (82_000, 43_000, 47_000, 19_200):
        light = rig.open(r_backlight=ohms, r_flash=ohms)
        for level in (1, light.max_level // 3, light.max_level - 1, light.max_level):
            light.level = level
            light.current_ma = light.current_ma
            rig.expect(level)
        light.off()


def case_deinit_is_off_and_repeatable(rig):
    light = rig.open()
    light.on()
    rig.driver.deinit()
    rig.driver.deinit()
    rig.expect_lowest_power()
    assert "deinit" in rig.raises(ValueError, light.on)
    rig.expect_lowest_power()


def case_with_switches_off_and_frees_the_pins(rig):
    def fail_while_lit():
        light = rig.open()
        with rig.driver as entered:
            assert entered is rig.driver
            light.on()
            raise KeyError

    for _ in range(2):
        rig.raises(KeyError, fail_while_lit)
        rig.expect_lowest_power()


def case_limits_hold_for_brightness_and_on(rig):
    from ledboost.limits import set_limits

    light = rig.open()
    set_limits(light, 0.6, 0.8)
    rig.expect(0)
    light.on()
    assert light.brightness == 0.8
    light.brightness = 0.01
    assert light.brightness == 0.6
    set_limits(light, lowest=0.7)
    assert light.brightness == 0.7
    rig.expect(light.level)
    for low, high in ((0.9, 0.8), (-1, 1), (0, 0), (0, 2), (NAN, 1)):
        rig.raises(ValueError, set_limits, light, low, high)
    light.brightness = 0
    rig.expect(0)


def case_value_is_a_share_of_the_full_current(rig):
    light = rig.open()
    levels = []
    for value in (0, 0.001, 0.25, 0.5, 0.75, 1):
        light.value = value
        assert light.value == value
        rig.expect(light.level)
        levels.append(light.level)
    assert levels == sorted(levels)
    assert levels[:2] == [0, 1] and levels[-1] == light.max_level
    # Half the current, by each chip's own law: 15.5 of 31, 63.5 of 127, and 50 % or 47.5 % of duty.
    half = {"backlight": 15.5, "flash": 63.5, "local": 491, "ncs29001": 446}.get(rig.kind)
    assert half is None or abs(levels[3] - half) <= 0.5
    for value, level in ((False, 0), (True, light.max_level)):
        light.value = value
        rig.expect(level)
    assert "0 to 1" in rig.raises(ValueError, setattr, light, "value", 1.1)


def case_toggle_and_close(rig):
    light = rig.open()
    light.brightness = 0.6
    level = light.level
    light.toggle()
    rig.expect_lowest_power()
    light.toggle()
    rig.expect(level)
    rig.driver.close()
    assert rig.chip.state == "off"
    assert "deinit" in rig.raises(ValueError, light.on)


def case_sums_reach_the_ends(rig):
    light = rig.open()
    light.brightness = 1
    for _ in range(5):
        light.brightness -= 0.2
    rig.expect(0)
    for _ in range(20):
        light.brightness += 0.05
    assert light.brightness == 1
    for _ in range(10):
        light.value -= 0.1
    rig.expect(0)


def case_each_step_looks_different_and_stops_at_the_ends(rig):
    light = rig.open()
    for direction, end in ((1, light.max_level), (-1, 1)):
        for _ in range(12):
            before = light.level
            light.step(direction)
            assert (light.level - before) * direction > 0 or before == light.level == end
        rig.expect(end)
    light.off()
    light.step(-1)
    rig.expect(0)
