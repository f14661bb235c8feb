"""The programs that the footprint benchmark runs on MicroPython."""

# Module -> itself, how its light is made, and the hand-written way to set level `n`.
LIGHTS = {
    name: (name, make, bare)
    for name, make, bare in (
        (
            "ncp5008",
            "NCP5008(pin, pin)",
            "pin(0)\nfor _ in range(n):\n pin(0)\n pin(1)\npin(1)",
        ),
        ("ncp5008_local", "NCP5008Local(pwm)", "pwm.duty_u16(65535 - n * 65535 // 1000)"),
        ("ncp5008_dac", "NCP5008DAC(pin, dac)", "dac.write(91 - n)\npin(not n)"),
        (
            "ncp5608",
            "NCP5608(i2c).backlight",
            "message[1] = n and n | 0x80\ni2c.writeto(0x39, message)",
        ),
        ("ncs29001", "NCS29001(pin, pwm)", "pwm.duty_u16(n and 1980 + (n - 1) * 131 // 2)"),
    )
}

# Each call does nothing and takes no bus time, which is the worst case for the ratio.
MACHINE = """
class Pin:
    OUT = 1
    def init(self, mode, value): pass
    def __call__(self, value): pass
class PWM:
    def duty_u16(self, duty): pass
    def freq(self, hertz): pass
class DAC:
    def write(self, code): pass
class I2C:
    def writeto(self, address, data): return 2
pin, pwm, dac, i2c, message = Pin(), PWM(), DAC(), I2C(), bytearray(2)
"""

PROBE = """
import gc, json, micropython, sys, time
import stand_ins

task, name, make, bare = sys.argv[1:]
gc.collect()
before = gc.mem_alloc()
module = getattr(__import__("ledboost." + name), name)
gc.collect()
imported = gc.mem_alloc() - before
scope = dict(stand_ins.__dict__)
scope.update(module.__dict__)
light = eval(make, scope)

def heap():
    return {"bytes": imported, "modules": sorted(m for m in sys.modules if "ledboost" in m)}

def allocate():
    levels = (1, light.max_level, 0, 3, 3)
    index = 0
    before = gc.mem_alloc()
    micropython.heap_lock()
    while index < 5:
        light.level = levels[index]
        index += 1
    micropython.heap_unlock()
    return gc.mem_alloc() - before

def microseconds(body):
    head = "def loop(light, pin, pwm, dac, i2c, message):\\n for _ in range(500):\\n"
    exec(head + "  for n in range(1, 8):\\n   " + body.replace("\\n", "\\n   "), scope)
    loop, least = scope["loop"], 1 << 29
    for _ in range(40):
        start = time.ticks_us()
        loop(light, *[scope[key] for key in ("pin", "pwm", "dac", "i2c", "message")])
        least = min(least, time.ticks_diff(time.ticks_us(), start))
    return least / 3500

def timed():
    light.level = 7
    time.sleep(1)  # past any soft start
    # The least that any `level` property can cost: the bare code as its setter, with no checks.
    exec("def setter(self, n):\\n " + bare.replace("\\n", "\\n "), scope)
    scope["plain"] = type("Plain", (), {"level": property(None, scope["setter"])})()
    return [microseconds(body) for body in ("light.level = n", bare, "plain.level = n")]

print(json.dumps({"heap": heap, "allocate": allocate, "time": timed}[task]()))
"""
