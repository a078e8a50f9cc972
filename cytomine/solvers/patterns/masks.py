"""Sets of networks as rows of 64-bit words: network r is bit r % 64 of word r // 64."""

from typing import Any

import numpy as np
from numba import extending, types
from numpy.typing import NDArray

Words = NDArray[np.uint64]


def empty_masks(count: int, network_count: int) -> Words:
    return np.zeros((count, (network_count + 63) // 64), np.uint64)


def unpacked(masks: Words, network_count: int) -> NDArray[np.uint8]:
    """One 0 or 1 for each network."""
    as_bytes = masks.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(as_bytes, axis=1, count=network_count, bitorder="little")


@extending.intrinsic  # type: ignore[untyped-decorator]
def bit_count(typing_context: Any, word: Any) -> Any:
    """The processor's own count of set bits, for kernels: numba offers none."""
    return types.int64(types.uint64), lambda context, builder, signature, values: builder.ctpop(values[0])
