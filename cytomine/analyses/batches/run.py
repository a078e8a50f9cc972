"""Solve the sets that an earlier run has not, and put the table together."""

import hashlib
from collections.abc import Mapping
from contextlib import closing
from typing import Protocol

from cytomine.analyses.batches.jobs import work_on
from cytomine.analyses.batches.matching import match_sets
from cytomine.analyses.batches.outcomes import Outcome, unpack
from cytomine.analyses.batches.setting import Setting
from cytomine.analyses.batches.table import adjust_p_values, fill_in, first_row
from cytomine.analyses.batches.ticker import Ticker
from cytomine.analyses.options import BatchOptions
from cytomine.analyses.study import Study
from cytomine.analyses.workers.cores import usable_cores
from cytomine.analyses.workers.crew import Crew, Failure
from cytomine.batch import Batch, LazyTrees
from cytomine.errors import InputError, counted
from cytomine.genes.lists import GeneSetCollection
from cytomine.progress import log, reporting
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints
from cytomine.solvers.budget import Budget

_ERRORS_SHOWN = 3


class Journal(Protocol):
    """Keeps packed outcomes beyond this process."""

    @property
    def entries(self) -> Mapping[str, bytes]: ...

    def add(self, key: str, packed: bytes) -> None: ...


class BatchRun:
    def __init__(self, study: Study, collection: GeneSetCollection, options: BatchOptions) -> None:
        self._setting, self._title, self._options = Setting(study, options), collection.title, options
        self._entries = match_sets(self._setting, collection)
        self._rows = [first_row(entry, self._setting) for entry in self._entries]
        self._jobs: dict[str, Ints] = {}
        self._places: dict[str, list[int]] = {}
        """The rows that each job fills: sets with the same terminals are solved once."""
        for at, entry in enumerate(self._entries):
            if entry.job is not None:
                key = hashlib.sha256(entry.job.tobytes()).hexdigest()[:32]
                self._jobs[key] = entry.job
                self._places.setdefault(key, []).append(at)
        self._outcomes: dict[int, bytes] = {}
        """By row."""
        self.has_failures = False
        """Whether some work failed that may succeed another time, as with more memory."""
        self._refuse_if_all_failed()

    @property
    def solved_count(self) -> int:
        return len(self._outcomes)

    def fingerprint(self) -> str:
        return self._setting.fingerprint()

    def finish(self, journal: Journal, crew: Crew) -> Batch:
        """Or get as far as Ctrl-C allows."""
        waiting = []
        for key in reporting(self._jobs, "looked for {} sets among those of an earlier run."):
            if packed := journal.entries.get(key) or journal.entries.get(self._with_time_limit(key)):
                self._enter(key, packed)
            else:
                waiting.append(key)
        if kept := self.solved_count:
            total = counted(len(self._rows), "set")
            log.warning(
                "Resuming: kept %s of %s from an earlier run.", f"{kept:,}", total, extra={"is_notice": True}
            )
        try:
            self._solve(waiting, journal, crew)
        except KeyboardInterrupt:  # While the solver was loading, or where Ctrl-C is not ours to handle.
            if not self._outcomes:
                raise
        self._refuse_if_all_failed()
        if not self._outcomes:
            raise KeyboardInterrupt("No set was finished, so nothing was saved.")
        adjust_p_values(self._rows)
        return self._batch()

    def _solve(self, keys: list[str], journal: Journal, crew: Crew) -> None:
        from cytomine.analyses.running import running  # It imports numba, which bad input is spared.

        if not keys:
            return
        ticker = Ticker(len(self._rows), len(self._rows) - sum(len(self._places[key]) for key in keys))
        for_sets, for_lists = self._crews(crew, len(keys))
        work, jobs, budget = self._setting.work(for_lists), [self._jobs[key] for key in keys], Budget()
        with (
            running(work.connector.warm_up, budget),
            ticker.ticking(),
            closing(for_sets.run(work_on, work, jobs, budget)) as results,
        ):
            for at, result in results:
                self._record(keys[at], result, journal)
                ticker.done += len(self._places[keys[at]])

    def _record(self, key: str, result: bytes | Failure, journal: Journal) -> None:
        if isinstance(result, Failure):
            self.has_failures = True
            for place in self._places[key]:
                self._rows[place].update(status="error", error=result.message)
        elif (outcome := self._enter(key, result)).has_failed:
            self.has_failures = True
        else:
            journal.add(self._with_time_limit(key) if outcome.is_cut_short else key, result)

    def _with_time_limit(self, key: str) -> str:
        """What one time limit cut short is no answer under another."""
        return f"{key}@{self._options.time_limit}"

    def _crews(self, crew: Crew, job_count: int) -> tuple[Crew, Crew]:
        """For the sets, and for each set's random lists. Workers share the lists if sets would idle most."""
        # A cluster would be sent the network anew for each set's lists.
        size = 2 if crew.scheduler else crew.workers or usable_cores()
        shares_lists = self._options.permutations and 2 * job_count <= size
        return (Crew(workers=1), crew) if shares_lists else (crew, Crew(workers=1))

    def _enter(self, key: str, packed: bytes) -> Outcome:
        outcome = unpack(packed)
        for place in self._places[key]:
            fill_in(self._rows[place], self._jobs[key], outcome, self._setting)
            self._outcomes[place] = packed
        return outcome

    def _refuse_if_all_failed(self) -> None:
        if all(row["status"] == "error" for row in self._rows):
            first_with = {row["error"]: row["name"] for row in self._rows[::-1]}
            examples = [
                f"{row['name']}: {row['error']}"
                for row in self._rows
                if first_with[row["error"]] == row["name"]
            ]
            raise InputError(
                "\n  ".join([f"No set of {self._title} can be connected.", *examples[:_ERRORS_SHOWN]])
            )

    def _batch(self) -> Batch:
        setting, study = self._setting, self._setting.study
        solved = {
            entry.name: (entry.terminals, self._outcomes[at], tuple(self._rows[at]["warnings"]))
            for at, entry in enumerate(self._entries)
            if entry.terminals and at in self._outcomes
        }

        def tree(name: str) -> Tree:
            terminals, packed, warnings = solved[name]
            return setting.tree(terminals, unpack(packed), warnings)

        return Batch(
            rows=self._rows,
            trees=LazyTrees(solved, tree),
            _network_title=study.network.title,
            _network_size=(study.network.node_count, study.network.edge_count),
            method=self._options.method,
            parameters={"sets": self._title, **study.parameters()},
            measure=study.measure,
            seconds=study.seconds,
            warnings=tuple(study.notes.warnings),
        )
