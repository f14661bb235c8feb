"""A program as data: a light on a platform, its effects, and a list of steps."""

import random
from dataclasses import dataclass, replace

from tests.portable.rig import kinds

PLATFORMS = ("pico", "esp32", "pico-circuitpython", "esp32-circuitpython", "raspberry-pi")
PULSED = ("wide", "local", "ncs29001", "precharge")  # a sleep or a reset freezes their PWM
ON_I2C = ("backlight", "flash")


@dataclass(frozen=True)
class Step:
    """`role` says what the code entitles the light to do, which `invariants` goes by:

    set      go to `brightness`, and stay there
    effect   go anywhere up to `brightness`
    alert    the same, and then back to what it was doing
    flash    go to `brightness` for `seconds`
    resume   go to any earlier setting
    room     follow the room, if it is lit
    """

    code: str
    role: str = ""
    brightness: float = 0
    seconds: float = 0
    blocks: bool = False  # no callback can run meanwhile
    polls: bool = False  # it keeps the effects going
    trouble: tuple = ()  # (what the world does, how many seconds into the step or how often)


@dataclass(frozen=True)
class Program:
    platform: str
    kind: str
    extras: tuple  # of "idle", "auto", "saved", "end_dark" and "ticker"
    steps: tuple
    released: bool = False  # it keeps to the calls that the drivers of 61791a0 have

    @property
    def runtime(self):
        if self.platform == "raspberry-pi":
            return "blinka"
        return "circuitpython" if self.platform.endswith("circuitpython") else "micropython"


def generate(seed, platforms=PLATFORMS, released=False):
    dice = random.Random(seed)
    platform = dice.choice(platforms)
    kind = dice.choice([*kinds(platform), "precharge", "precharge", "flash", "flash", "flash"])
    program = Program(platform, kind, (), (), released)
    chances = {"idle": 0.25, "auto": 0.25, "saved": 0.15 * (not released), "end_dark": 0.3}
    chances["ticker"] = 0.2 * (program.runtime == "micropython")
    extras = [name for name, chance in chances.items() if dice.random() < chance]
    if "ticker" in extras:  # a timer may update one Animator, and nothing else that writes
        extras = [name for name in extras if name in ("ticker", "end_dark")]
    writer = _Writer(dice, replace(program, extras=tuple(extras)), released)
    steps = [writer.storm()] if program.runtime != "circuitpython" and dice.random() < 0.3 else []
    for _ in range(dice.randint(3, 10)):
        steps.append(writer.step())
        # Trouble matters most while a flash or a start is still under way.
        if steps[-1].role in ("flash", "effect") and dice.random() < 0.4:
            steps += [writer.frame(), writer.sleep()]
    return replace(writer.program, steps=(*steps, writer.ending()))


class _Writer:
    def __init__(self, dice, program, released):
        self.dice, self.pick, self.program, self.released = dice, dice.choice, program, released
        # Most programs stay well under full, or nothing could be brighter than was asked.
        self.top = dice.choice((0.2, 0.3, 0.5, 0.7, 1))

    def step(self):
        flashes = 5 if self.program.kind == "flash" else 0.5
        makers = (self.setting, self.effect, self.flash, self.other_work, self.look)
        step = self.dice.choices(makers, (4, 3, flashes, 6, 2))[0]()
        if step.role and not step.polls and self.dice.random() < 0.2:
            return self.elsewhere(step)
        return self.troubled(step) if self.dice.random() < 0.25 else step

    def brightness(self):
        return round(self.dice.uniform(0.01, self.top), 3)

    def seconds(self):
        return self.pick((0.005, 0.02, 0.05, 0.1))

    def setting(self):
        to = self.brightness()
        steps = [
            *[Step(f"light.brightness = {to}", "set", to)] * 3,
            *[Step("light.off()", "set")] * 2,
            Step("light.brightness = 0", "set"),
            Step("light.on()", "resume"),
        ]
        if not self.released:
            share = round(to**3, 4) or 0.001  # never brighter than `to`
            steps += [
                Step(f"light.value = {share}", "set", max(1.16 * share ** (1 / 3) - 0.08, 0.08)),
                Step("light.value = False", "set"),
                Step("light.toggle()", "resume"),
                self.pick((Step("light.step(-1)", "resume"), Step("light.step(+1)", "effect", 1))),
            ]
        return self.pick(steps)

    def effect(self):
        to, time, count = self.brightness(), self.seconds(), self.pick((1, 2, None))
        steps = [
            *[Step(f"fx.fade_to({to}, {time})", "effect", to)] * 2,
            Step(f"fx.fade_to(0, {time})", "effect"),
            Step(f"fx.fade_to({to}, {time})\nfx.wait()", "effect", to),
            Step(f"fx.fade_to({to}, 0.1)\nuntil_lit()", "effect", to, polls=True),
            Step(f"fx.blink({time}, 0.02, count={count}, brightness={to})", "effect", to),
            Step(f"fx.breathe({2 * time}, count={count}, high={to})", "effect", to),
        ]
        if not self.released:
            blink = f"fx.blink(0.02, 0.02, count=2, brightness={to}, restore=True)"
            breathe = f"fx.breathe(0.06, count=1, high={to}, restore=True)"
            steps += [Step(blink, "effect", to), Step(f"{breathe}\npoll(0.15)", "alert", to)]
        if "idle" in self.program.extras:
            steps += [Step("idle.activity()", "resume")] * 3
        if "auto" in self.program.extras:
            steps += [Step(f"room[0] = {self.pick((0, 30, 300))}", "room")] * 3
        return self.pick(steps)

    def flash(self):
        to, time = self.brightness(), self.seconds()
        if self.program.kind == "flash" and self.dice.random() < 0.15:
            return Step(f"light.fire({time}, {to})", "flash", to, time)
        return Step(f"flash({time}, {to})", "flash", to, time)

    def other_work(self):
        time, runtime = self.seconds(), self.program.runtime
        steps = [
            *[Step(f"poll({time * 2})", polls=True)] * 3,
            *[self.sleep()] * 2,
            *[self.frame()] * 3,
        ]
        if runtime != "circuitpython":
            steps += [self.storm()] * 2
            steps += [Step("storm(0)"), Step(f"run_as_tasks({time * 2})", polls=True)]
        if runtime == "micropython":
            steps.append(Step(f"in_handler(lambda: time.sleep({time}))", blocks=True))
            doze = f"machine.lightsleep({round(time * 1000)})"
            if self.program.kind in PULSED:
                steps.append(Step(f"light.off()\n{doze}", "set", blocks=True))
            else:
                steps.append(Step(doze, blocks=True))
        if "auto" in self.program.extras:
            steps.append(Step("room.append(Oops())\npoll(0.15)", polls=True))
        return self.pick(steps)

    def storm(self):
        return Step(f"storm({self.pick((500, 1000, 2000))})")

    def frame(self):
        return Step(f"send_frame({self.pick((128, 1024, 2048))})", blocks=True)

    def sleep(self):
        return Step(f"time.sleep({self.seconds() * 3:.3f})")

    def look(self):
        return Step("look()")

    def elsewhere(self, step):
        """The same code from a handler or a thread, while the main program waits for it."""
        places = {"micropython": ("in_handler", "in_thread"), "blinka": ("in_thread",)}
        if self.program.runtime not in places or "ticker" in self.program.extras:
            return step
        place = self.pick(places[self.program.runtime][: 1 + (self.program.platform != "pico")])
        body = step.code.replace("\n", "\n    ")
        code = f"def action():\n    {body}\n{place}(action)"
        return replace(step, code=code, blocks=place == "in_handler")

    def troubled(self, step):
        if "in_handler" in step.code:
            return step
        if self.program.kind in ON_I2C and self.dice.random() < 0.5:
            if "ticker" in self.program.extras:
                return step  # the program's own timer would have to catch the error
            return replace(step, trouble=("bus error", self.dice.randint(1, 3)))
        return replace(step, trouble=("SIGINT", self.delay()))

    def delay(self):
        return round(10 ** self.dice.uniform(-4.7, -1.3), 6)

    def ending(self):
        runtime = self.program.runtime
        close = "driver.deinit()" if self.released else "light.close()"
        steps = [Step("look()"), Step("raise RuntimeError('a bug')"), Step(close, "set")]
        causes = ["SIGTERM"] if runtime == "blinka" else ["reset", "soft reset"]
        if (self.program.kind, runtime) == ("dac", "micropython"):
            causes.remove("soft reset")  # the port never frees a DAC, so it cannot be made again
        for cause in causes:
            last = self.pick((self.setting, self.flash, self.other_work))()
            code = f"{last.code}\ntime.sleep(0.06)"
            steps.append(replace(last, code=code, trouble=(cause, self.delay())))
        return self.pick(steps)
