"""What the commands know of each chip: one package and one `Family` for each datasheet."""

from .families import family_module, family_of, part_module

__all__ = ["family_module", "family_of", "part_module"]
