"""How much cytomine reads before it refuses a file, and how much of a table it judges the layout by."""

from pathlib import Path

MOST_BYTES = 4 * 2**30
"""The largest human STRING download unpacks to about 1 GB."""
MOST_EXPANSION = 200
"""Interaction tables shrink 3 to 40 times. Far more is a damaged or hostile archive."""
ALWAYS_UNPACKED_BYTES = 64 * 2**20
MOST_LAYERS = 3
MOST_MEMBERS = 100_000
MOST_COLUMNS = 100_000

MOST_TITLE_ROWS = 12
COLUMNS_JUDGED = 40


def most_unpacked(packed_bytes: int) -> int:
    return min(MOST_BYTES, max(ALWAYS_UNPACKED_BYTES, MOST_EXPANSION * packed_bytes))


def unpacks_too_large(path: Path, limit: int) -> str:
    return (
        f"{path} unpacks to more than {limit / 2**20:,.0f} MB, the limit for an archive of its size. "
        "If it is sound, unpack it first."
    )
