"""Add the structure that an architect's model lacks, as entries of the project file."""

from .framing import propose

__all__ = ["propose"]
