"""Limits, and the ways to check a circuit against them over its tolerances."""
