"""From the options' complexes and functions to the groups of terminals that are contracted."""

from typing import NamedTuple

from cytomine.analyses.groups.complexes import to_contract, touched_by
from cytomine.analyses.groups.conflicts import Chosen, Offer, choose, own_offers
from cytomine.analyses.groups.matching import Placing, from_column, place
from cytomine.analyses.groups.sources import GroupSources
from cytomine.analyses.options import SteinerOptions
from cytomine.analyses.study import Study
from cytomine.findings import Touched
from cytomine.solvers.arrays import Ints


class Plan(NamedTuple):
    groups: list[Chosen]
    catalogue: Placing | None
    contract: list[str]
    """What the user named in the catalogue."""

    def touched(self, study: Study, tree_nodes: Ints) -> Touched | None:
        return touched_by(study, self.catalogue, tree_nodes) if self.catalogue else None


def plan_groups(study: Study, sources: GroupSources, options: SteinerOptions) -> Plan:
    """The sources are offered in order of priority."""
    for option, source in (("--functions", sources.functions), ("--catalogue", sources.catalogue)):
        if source and {"complex", "function"} <= {group.kind for group in source.groups}:
            study.notes.warn(
                f"{source.title} has both complexes and function groups, which {option} treats alike. "
                "To keep them apart, give it as --groups."
            )
    offers = own_offers(study, place(study, sources.groups)) if sources.groups else []
    functions = place(study, sources.functions) if sources.functions else None
    if options.function_column is not None:
        functions = from_column(study, options.function_column)
    if functions:
        offers.append(Offer("function", functions.source, functions.placed))
    catalogue = place(study, sources.catalogue) if sources.catalogue else None
    names: list[str] = []
    if catalogue and options.contract is not None and options.contract is not False:
        names, wanted = to_contract(study, catalogue, options.contract)
        offers.append(
            Offer("complex", catalogue.source, wanted, is_whole_catalogue=wanted is catalogue.placed)
        )
    return Plan(choose(study, offers), catalogue, names)
