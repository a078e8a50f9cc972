"""The array types that kernels are compiled for. Any other dtype would compile them again."""

import zlib

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

ROUNDING = 2.0**-45
"""Relative differences below this are rounding errors of the sums."""


def indices(mask: Mask) -> Ints:
    """The positions at which the mask is set."""
    return np.flatnonzero(mask).astype(np.int32)


def mask_of(positions: Ints, size: int) -> Mask:
    """A mask that is set at the positions."""
    mask = np.zeros(size, np.bool_)
    mask[positions] = True
    return mask


def pair_keys(u: Ints, v: Ints, node_count: int) -> NDArray[np.int64]:
    """One number for each unordered pair of nodes; `divmod` by the count gives the pair back."""
    return np.minimum(u, v).astype(np.int64) * node_count + np.maximum(u, v)


def digest(mask: Mask) -> int:
    """A short stand-in for a mask. Not hash(), which would make a search depend on the hash seed."""
    return zlib.crc32(np.packbits(mask).tobytes())
