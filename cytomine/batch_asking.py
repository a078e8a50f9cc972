"""Read what a batch's options name, and run it with a journal from which it can resume."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import closing, contextmanager

from cytomine.analyses.batches.run import BatchRun
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import BatchOptions
from cytomine.analyses.study import Study
from cytomine.analyses.workers.crew import Crew
from cytomine.asking import read_inputs
from cytomine.batch import Batch
from cytomine.errors import counted
from cytomine.files.journal import Journal
from cytomine.inputs.sets import as_collection, origin_of
from cytomine.network import Network
from cytomine.progress import log


@contextmanager
def batch_of(network: Network, options: BatchOptions) -> Iterator[Batch]:
    """Deliver it within the block: the journal is removed once that ends well and nothing is left to do."""
    crew, notes = Crew.as_asked(options.workers, options.scheduler), Notes()
    run, origin = _prepare(network, options, notes)
    name = hashlib.sha256(json.dumps([run.fingerprint(), origin]).encode()).hexdigest()[:32]
    journal, is_over = Journal(name, notes.warn), False
    try:
        with closing(journal):
            batch = run.finish(journal, crew)
        yield batch
        is_over = not (batch.interrupted or run.has_failures)
    finally:
        if is_over:
            journal.remove()
        elif journal.is_kept and run.solved_count:
            kept = counted(run.solved_count, "finished set")
            aim = "resume, or to retry what failed" if run.has_failures else "resume"
            log.warning("Kept %s. To %s, run the same batch again.", kept, aim, extra={"is_notice": True})


def _prepare(network: Network, options: BatchOptions, notes: Notes) -> tuple[BatchRun, list[str]]:
    collection = as_collection(options.sets)
    network, named, table, options = read_inputs(network, options, notes)
    notes.pass_on(collection.warnings)
    study = Study(network, named, table, options, notes)
    return BatchRun(study, collection, options), origin_of(options.sets, collection)
