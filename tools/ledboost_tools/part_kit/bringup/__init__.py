"""What a chip family tells `ledboost bringup`: its steps, its circuit's readings and its causes.

A sentence may name a part as {R1}, which becomes its designator on the schematic.
"""
