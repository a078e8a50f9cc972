"""Run a batch, and hand its table over."""

import sys
from collections.abc import Sequence
from io import BytesIO

from cytomine.analyses.options import BatchOptions
from cytomine.batch import Batch
from cytomine.batch_asking import batch_of
from cytomine.cli.delivery import deliver, killing_as_ctrl_c
from cytomine.cli.output import say
from cytomine.files.writers.batches import write_tsv
from cytomine.network import Network


def run_batch(network: Network, options: BatchOptions, out: Sequence[str], as_json: bool) -> bool:
    """Whether it was interrupted."""
    with killing_as_ctrl_c(), batch_of(network, options) as batch:
        deliver_batch(batch, out, as_json)
    return batch.interrupted


def deliver_batch(batch: Batch, out: Sequence[str], as_json: bool) -> None:
    """A table that has nowhere else to go is printed, with nothing else on stdout."""
    if out or as_json:
        deliver(batch, out, None, batch.analysis, as_json)
        return
    table = BytesIO()
    write_tsv(batch, table)
    say(table.getvalue().decode().removesuffix("\n"), stdout_is_json=False)
    print(batch, file=sys.stderr)
