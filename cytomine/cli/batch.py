"""Run a batch, and hand its table over."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from pathlib import Path

from cytomine.analyses.options import BatchOptions
from cytomine.batch import Batch
from cytomine.batch_asking import batch_of
from cytomine.cli.delivery import deliver, killing_as_ctrl_c
from cytomine.cli.output import print_table
from cytomine.files.writers.batches import write_tsv
from cytomine.network import Network
from cytomine.progress import log


def run_batch(network: Network, options: BatchOptions, out: Sequence[str], as_json: bool) -> bool:
    """Whether it was interrupted."""
    with killing_as_ctrl_c(), batch_of(network, options) as batch:
        if batch.interrupted:  # Describing every tree would keep the user waiting, and the journal has them.
            deliver_batch(replace(batch, trees={}), list(map(_sparing_an_earlier_table, out)), as_json)
        else:
            deliver_batch(batch, out, as_json)
    return batch.interrupted


def _sparing_an_earlier_table(path: str) -> str:
    if not Path(os.path.expanduser(path)).exists():  # noqa: PTH111 - Path.expanduser can raise.
        return path
    log.warning("%s is left as it was, since this table is unfinished.", path, extra={"is_notice": True})
    return str(Path(path).with_suffix(f".unfinished{Path(path).suffix}"))


def deliver_batch(batch: Batch, out: Sequence[str], as_json: bool) -> None:
    """A table that has nowhere else to go is printed, with nothing else on stdout."""
    if out or as_json:
        deliver(batch, out, None, batch.analysis, as_json)
        return
    table = BytesIO()
    write_tsv(batch, table)
    print_table(table.getvalue().decode())
    print(batch, file=sys.stderr)
