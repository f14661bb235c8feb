"""What the commands know of each chip: one package and one `Family` for each datasheet."""

from .families import family_of

__all__ = ["family_of"]
