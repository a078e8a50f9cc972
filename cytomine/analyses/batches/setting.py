"""What all the sets of a batch share, and the ways from one set to arrays and back."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cytomine.analyses.alternatives import name_alternatives
from cytomine.analyses.arborescence import Orientation
from cytomine.analyses.batches.jobs import Work
from cytomine.analyses.batches.outcomes import Outcome
from cytomine.analyses.chance.comparison import Chance
from cytomine.analyses.chance.significance import significance_of
from cytomine.analyses.connecting import Connector, Posed
from cytomine.analyses.edition import edition
from cytomine.analyses.genes.required import Required
from cytomine.analyses.groups.sources import GroupSources
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import BatchOptions
from cytomine.analyses.steiner import pose, with_findings
from cytomine.analyses.study import Study
from cytomine.analyses.workers.crew import Crew
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints
from cytomine.solvers.graph.costed import Solution

_THAT_STEER = ("method", "reductions", "alternatives", "next_best", "permutations", "seed")
"""The other options act through the graph, but for the time limit."""


class Terminals(NamedTuple):
    """As `Required`, but smaller."""

    nodes: Ints
    columns: tuple[str, ...]
    parameters: Mapping[str, Any]


class Setting:
    def __init__(self, study: Study, options: BatchOptions) -> None:
        self.study, self.options = study, options.for_one_set
        self._orientation = Orientation(study, options.directed_if) if options.directed else None
        self.connector = (
            self._orientation.connector
            if self._orientation
            else Connector(study.graph, options.method, options.rules)
        )

    def pose(self, terminals: Terminals, notes: Notes) -> tuple[Study, Posed]:
        required = Required(terminals.nodes.tolist(), terminals.columns, parameters=terminals.parameters)
        study = self.study.of_set(required, self.options, notes)
        return study, self._orientation.pose(study) if self._orientation else pose(study, self.options)

    def work(self, crew: Crew) -> Work:
        study, options, chance = self.study, self.options, None
        if options.permutations:
            chance = Chance(self.connector, study.simple.neighbour_counts, study.is_root)
        next_best = options.next_best if options.alternatives else None
        return Work(
            self.connector, options.time_limit, next_best, chance, options.permutations, options.seed, crew
        )

    def fingerprint(self) -> str:
        """Of all that a set's outcome depends on, but its terminals and its time."""
        steering = [getattr(self.options, name) for name in _THAT_STEER]
        digest = hashlib.sha256(json.dumps([edition(), steering]).encode())
        for array in (*self.connector.graph, self.study.simple.neighbour_counts, self.study.is_root):
            digest.update(f"{array.dtype.str} {len(array)} {self.connector.root}".encode())
            digest.update(np.ascontiguousarray(array).data)
        return digest.hexdigest()

    def tree(self, terminals: Terminals, outcome: Outcome, warnings: Sequence[str]) -> Tree:
        """What `steiner` gives for this set. `warnings` are the set's own."""
        study, posed = self.pose(terminals, Notes(is_silent=True))
        solution, examination, comparison, seconds = outcome

        def name(found: Solution) -> Tree:
            return replace(with_findings(study, posed.name, found), seconds=seconds)

        tree = name(solution)
        return replace(
            tree,
            _alternatives=examination and name_alternatives(study, solution, examination, name),
            significance=comparison and significance_of(study, comparison),
            parameters={**tree.parameters, **dict.fromkeys(GroupSources._fields), "contract": []},
            warnings=(*self.study.notes.warnings, *warnings),
        )
