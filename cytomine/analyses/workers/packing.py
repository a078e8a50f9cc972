"""Pickle what goes to a worker."""

import io
import pickle
from typing import Any

import numpy as np


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        # Pickle would make a copy of numpy's own type, with which `ufunc.at` misses its fast path.
        if isinstance(value, np.dtype) and value.isbuiltin == 1:
            return np.dtype, (value.str,)
        return NotImplemented


def packed(value: object) -> bytes:
    stream = io.BytesIO()
    _Pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    return stream.getvalue()
