"""Sets of networks, a row of words each, as bytes."""

import numpy as np
from numpy.typing import NDArray

from cytomine.solvers.bits import Words

_BYTES_AT_ONCE = 1_000_000


def packed(masks: Words, networks: NDArray[np.intp]) -> NDArray[np.uint8]:
    """The bits of these networks, in this order, as `numpy.packbits` packs them."""
    as_bytes = masks.astype("<u8", copy=False).view(np.uint8)
    blocks = np.array_split(as_bytes, 1 + as_bytes.size // _BYTES_AT_ONCE)
    bits = (np.unpackbits(block, axis=1, bitorder="little").take(networks, axis=1) for block in blocks)
    return np.concatenate([np.packbits(block, axis=1) for block in bits])
