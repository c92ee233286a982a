"""Sets of labels as the bits of an integer, for code that handles very many sets. Label k is bit k."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Mask = int

WORD = 64


def mask_of(labels: Iterable[int]) -> Mask:
    return sum(1 << label for label in labels)


def labels_in(mask: Mask) -> Iterator[int]:
    """The labels of a mask, in rising order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def words_for(labels: int) -> int:
    return labels // WORD + 1


def to_words(masks: Sequence[Mask], words: int) -> NDArray[np.uint64]:
    """An array with a row of 64-bit words for each mask, the lowest word first."""
    data = b"".join(mask.to_bytes(8 * words, "little") for mask in masks)
    return np.frombuffer(data, "<u8").astype(np.uint64).reshape(-1, words)


def from_words(array: NDArray[np.uint64]) -> list[Any]:
    """The masks whose words lie along the array's last axis, as nested lists."""
    words = array.shape[-1]
    place_values = [1 << WORD * word for word in range(words)]
    masks = array[..., 0] if words == 1 else array.astype(object) @ place_values
    nested: list[Any] = masks.tolist()
    return nested
