"""Sets as rows of 64-bit words: member i is bit i % 64 of word i // 64."""

from typing import Any

import numpy as np
from numba import extending, types
from numpy.typing import NDArray

from cytomine.solvers.compiler import subroutine

Words = NDArray[np.uint64]


def empty_masks(count: int, member_count: int) -> Words:
    return np.zeros((count, (member_count + 63) // 64), np.uint64)


@extending.intrinsic  # type: ignore[untyped-decorator]
def bit_count(typing_context: Any, word: Any) -> Any:
    """The processor's own count of set bits, for kernels: numba offers none."""
    return types.int64(types.uint64), lambda context, builder, signature, values: builder.ctpop(values[0])


@subroutine
def lowest_bit(word: np.uint64) -> int:
    position: int = bit_count(~word & (word - np.uint64(1)))
    return position


@subroutine
def has_bit(mask: Words, member: int) -> bool:
    return bool(mask[member >> 6] >> np.uint64(member & 63) & np.uint64(1))
