"""`ledboost serve`: a Raspberry Pi's lights as backlights that other programs can set.

A `Backlight` holds one light's setting and shows it through a `Dimmer`. Three front ends change
and report it: a folder, a socket for `set` and `get`, and MQTT. One event loop runs them all.
"""
