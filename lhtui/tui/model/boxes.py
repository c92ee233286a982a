"""A pane's place on the screen."""

from __future__ import annotations

from typing import NamedTuple

FRAME_COLUMNS, FRAME_ROWS = 4, 2
"""What the stylesheet's border and padding take from a pane."""


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def inside(self) -> tuple[int, int]:
        return self.width - FRAME_COLUMNS, self.height - FRAME_ROWS

    def holds(self, size: tuple[int, int]) -> bool:
        """Inside its frame."""
        return all(has >= needs for has, needs in zip(self.inside, size, strict=True))

    def split_across(self, left: int) -> tuple[Box, Box]:
        return self._replace(width=left), self._replace(x=self.x + left, width=self.width - left)

    def split_down(self, upper: int) -> tuple[Box, Box]:
        return self._replace(height=upper), self._replace(y=self.y + upper, height=self.height - upper)


Boxes = dict[str, Box]
"""By the names of their panes."""
