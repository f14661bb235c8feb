"""Makers' SPICE models: a `.model` card is parsed, and a subcircuit is measured in ngspice."""

from .card import SpiceModel
from .diode_card import diode_model
from .reader import parse_model

__all__ = ["SpiceModel", "diode_model", "parse_model"]
