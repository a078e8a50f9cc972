"""Sets of networks as rows of 64-bit words: network r is bit r % 64 of word r // 64."""

from typing import Any

import numpy as np
from numba import extending, types
from numpy.typing import NDArray

Words = NDArray[np.uint64]

_BYTES_AT_ONCE = 1_000_000


def empty_masks(count: int, network_count: int) -> Words:
    return np.zeros((count, (network_count + 63) // 64), np.uint64)


def packed(masks: Words, networks: NDArray[np.intp]) -> NDArray[np.uint8]:
    """The bits of these networks, in this order, as `numpy.packbits` packs them."""
    as_bytes = masks.astype("<u8", copy=False).view(np.uint8)
    blocks = np.array_split(as_bytes, 1 + as_bytes.size // _BYTES_AT_ONCE)
    bits = (np.unpackbits(block, axis=1, bitorder="little").take(networks, axis=1) for block in blocks)
    return np.concatenate([np.packbits(block, axis=1) for block in bits])


@extending.intrinsic  # type: ignore[untyped-decorator]
def bit_count(typing_context: Any, word: Any) -> Any:
    """The processor's own count of set bits, for kernels: numba offers none."""
    return types.int64(types.uint64), lambda context, builder, signature, values: builder.ctpop(values[0])
