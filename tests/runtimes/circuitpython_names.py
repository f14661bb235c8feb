"""Names that CircuitPython has, looked up in the C source of version 10.2 (shared-bindings/, py/).

Only what the drivers and the examples might use is listed. Look a name up before adding it.
"""


def names(text):
    return set(text.split())


MODULES = {
    "adafruit_bus_device.i2c_device": names("I2CDevice"),
    "analogio": names("AnalogIn AnalogOut"),
    "asyncio": names("CancelledError create_task gather run sleep"),  # an add-on library
    "atexit": names("register"),
    "board": {f"GP{n}" for n in range(29)} | names("A0 A1 A2 LED IO17 IO18"),  # Pico, ESP32-S3
    "busio": names("I2C"),
    "digitalio": names("DigitalInOut Direction Pull"),
    "math": names("ceil cos exp floor log pi sin sqrt"),
    "microcontroller": names("cpu nvm"),
    "micropython": names("const"),
    "os": names("getcwd rename"),
    "pwmio": names("PWMOut"),
    "supervisor": names("ticks_ms"),
    "sys": names("implementation platform"),
    "time": names("monotonic monotonic_ns sleep"),
    "warnings": names("warn"),  # in full builds only
}

MEMBERS = {
    "AnalogOut": names("deinit value"),
    "DigitalInOut": names("deinit direction pull switch_to_input switch_to_output value"),
    "I2C": names("deinit try_lock unlock writeto"),
    "I2CDevice": names("write"),
    "PWMOut": names("deinit duty_cycle frequency"),
    "built-in types": names("""
        __name__ append args errno flush from_bytes get join name pop read remove rstrip startswith
        to_bytes values
    """),
}

# Callable -> how many arguments may be positional, and the keywords.
CALLS = {
    "AnalogOut": (1, set()),
    "DigitalInOut": (1, set()),
    "I2C": (2, names("scl sda frequency timeout")),
    "I2CDevice": (3, names("i2c device_address probe")),
    "PWMOut": (1, names("pin duty_cycle frequency variable_frequency")),
    "switch_to_output": (2, names("value drive_mode")),
    "try_lock": (0, set()),
}

BUILTINS = names("""
    abs all any bool bytearray bytes callable dict divmod enumerate float getattr hasattr int
    isinstance len list map max min object open print property range reversed round setattr sorted
    str sum super tuple type zip __name__
    AttributeError BaseException Exception ImportError KeyboardInterrupt OSError RuntimeError
    NotImplementedError SystemExit TypeError ValueError
""")
