"""Seeded random programs that use the lights and effects while everything else goes wrong.

`programs` makes one from a seed, `firmware` writes it out, `running` records what the chip did,
`invariants` judges that, and `shrinking` cuts a failure down. `python -m tests.random_programs`
runs as many as are wanted.
"""
