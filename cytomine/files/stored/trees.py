"""A `Tree` from its JSON, whose shape has been checked."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from cytomine.disjoint_sets import DisjointSets
from cytomine.files.stored.network import Remnant
from cytomine.files.stored.shapes import require
from cytomine.files.stored.trust import (
    named_in_omissions,
    stored_alternatives,
    stored_significance,
)
from cytomine.findings import Complex, Directions, Findings, Group, Neighbourhood, Preprocessing, Touched
from cytomine.result import Tree
from cytomine.wording import Answer, ends_of, next_best_of, shown_k


def stored_tree(analysis: str, answer: Answer) -> Tree:
    return _Rebuilder(analysis, answer).whole()


class _Rebuilder:
    def __init__(self, analysis: str, answer: Answer) -> None:
        self._analysis, self._answer = analysis, answer
        local = [one["tree"] for one in answer.get("preprocessing", {}).get("groups", ()) if "tree" in one]
        outcomes = [answer, *answer.get("curve", ()), *answer.get("modules", ()), *local]
        outcomes += [other for outcome in outcomes for other in next_best_of(outcome)]
        require(all(outcome["nodes"] for outcome in outcomes), "has a tree without nodes")
        nodes = [node for outcome in outcomes for node in outcome["nodes"]]
        edges = [e for one in outcomes for e in (*one["edges"], *one.get("induced_edges", ()))]
        remnant = self._remnant = Remnant(
            [*nodes, *answer.get("neighbours", ()), *named_in_omissions(nodes)],
            [*edges, *answer.get("neighbour_edges", ())],
            answer.get("directions", {}).get("unreachable", ()),
        )
        network, scores = remnant.network(answer["network"]), remnant.node_values("score")
        require(answer["maximises"] == (scores is not None), "has scores or maximises, but not both")
        self._common = partial(
            Tree,
            _network=network,
            _network_scores=scores,
            _particulars=remnant.particulars(network, answer.get("network_size")),
            analysis=analysis,
            version=answer.get("version"),
            fit=answer.get("fit"),
            matched_columns=tuple(answer["matched_columns"]),
            warnings=tuple(answer["warnings"]),
            **{f: answer[f] for f in ("method", "seconds", "measure", "uses_selection", "interrupted")},
        )

    def whole(self) -> Tree:
        answer = self._answer
        tree, modules = self._examined(answer), tuple(map(self._examined, answer.get("modules", ())))
        in_modules = [node for module in modules for node in module._node_indices]
        require(len(set(in_modules)) == len(in_modules), "has modules that share a node")
        require(not modules or modules[0].nodes == tree.nodes, "has a first module that is not the answer")
        ranks = [tree.rank or 1, *(module.rank for module in modules[1:])]
        is_ranked = ranks == [*range(1, len(ranks) + 1)] and all(one.rank == 1 for one in modules[:1])
        require(is_ranked or not modules, "has modules that are out of order")  # A later one may stand alone.
        curve = {point["k"]: self._examined(point, k=point["k"]) for point in answer.get("curve", ())}
        has_sizes = tree.analysis == "ktree" and isinstance(tree.parameters["k"], list)
        require(has_sizes == bool(curve), "has a curve or a range of sizes, but not both")
        require(not curve or shown_k(answer) in curve, "shows a size that its curve lacks")
        findings = self._findings(tree) if "reductions" in answer else Findings()  # A local tree has none.
        return replace(tree, curve=curve, modules=modules, _findings=findings)

    def _examined(self, outcome: Answer, **parameters: Any) -> Tree:
        tree = self._tree(outcome, **parameters)
        if not parameters and self._answer.get("curve"):
            parameters = {"k": shown_k(self._answer)}  # Its next best answers are single trees, not curves.
        others = [self._next_best(other, parameters) for other in next_best_of(outcome)]
        return replace(
            tree,
            _alternatives=stored_alternatives(outcome, tree, others, self._remnant),
            significance=stored_significance(outcome, tree),
        )

    def _next_best(self, outcome: Answer, parameters: Answer) -> Tree:
        tree = self._tree(outcome, **parameters)
        findings = self._own_findings(outcome, tree, ()) if "reductions" in self._answer else Findings()
        return replace(tree, _findings=findings, warnings=())

    def _tree(self, outcome: Answer, **parameters: Any) -> Tree:
        remnant = self._remnant
        nodes, induced = remnant.nodes(outcome["nodes"]), outcome.get("induced_edges")
        require(len(set(nodes)) == len(nodes), "lists a node twice")
        edges = remnant.edges(outcome["edges"], nodes)
        require(_is_forest(outcome["edges"]), "has a tree with a cycle")
        is_proven = outcome["status"] == "optimal"
        require(is_proven == (outcome["ending"] is None), "has a status that contradicts its ending")
        is_held = self._answer.get("preprocessing", {}).get("is_held_by_complexes")
        require(outcome["bound"] is not None or (is_held and not is_proven), "lacks a bound")
        require(outcome["risk"] is None or self._analysis == "ktree", "has a risk, but is no k-tree")
        return self._common(
            _node_indices=nodes,
            roles=tuple(node["role"] for node in outcome["nodes"]),
            _edge_indices=edges,
            _induced_indices=None if induced is None else remnant.edges(induced, nodes),
            parameters=self._answer["parameters"] | parameters,
            rank=outcome.get("rank"),
            **{field: outcome[field] for field in ("status", "ending", "risk", "objective", "bound")},
        )

    def _findings(self, tree: Tree) -> Findings:
        answer = self._answer
        require(("catalogue" in answer) == ("complexes" in answer), "has only half of its complexes")
        inside = set(tree._node_indices)
        return replace(
            self._own_findings(answer, tree, answer["reductions"]),
            neighbourhood=self._neighbourhood(tree) if "neighbours" in answer else None,
            preprocessing=self._preprocessing(inside) if "preprocessing" in answer else None,
            touched=self._touched(inside) if "catalogue" in answer else None,
        )

    def _own_findings(self, outcome: Answer, tree: Tree, reductions: Sequence[Answer]) -> Findings:
        """Those that a next best answer has too."""
        require(all("degree" in node for node in outcome["nodes"]), "lacks a degree")
        return Findings(
            degrees=tuple(node["degree"] for node in outcome["nodes"]),
            reductions=tuple(reductions),
            directions=self._directions(outcome["edges"], tree) if "directions" in self._answer else None,
        )

    def _directions(self, edges: Sequence[Answer], tree: Tree) -> Directions:
        told = self._answer["directions"]
        require(all("flow" in edge and "directed" in edge for edge in edges), "lacks a direction")
        require(tree.roles.count("root") == 1, "is directed, but has not one root")
        return Directions(
            reason=told["reason"],
            directed_count=told["directed"],
            undirected_count=told["undirected"],
            unreachable=self._remnant.unreachable,
            flows=tuple(edge["flow"] for edge in edges),
            is_directed=tuple(edge["directed"] for edge in edges),
        )

    def _neighbourhood(self, tree: Tree) -> Neighbourhood:
        records = self._answer["neighbours"]
        nodes = self._remnant.nodes(records)
        shown = (*tree._node_indices, *nodes)
        require(len(set(shown)) == len(shown), "lists a node twice")
        require(tree.parameters["neighbours"] and "neighbour_edges" in self._answer, "has stray neighbours")
        contacts = dict(zip(nodes, (record["contacts"] for record in records), strict=True))
        return Neighbourhood(contacts, self._remnant.edges(self._answer["neighbour_edges"], shown))

    def _preprocessing(self, inside: set[int]) -> Preprocessing:
        steps, groups = self._answer["preprocessing"], []
        for group in steps["groups"]:
            keys, nodes = self._members(group, "terminals", inside)
            require(("tree" in group) == (group["kind"] == "function"), "has a group of the wrong kind")
            local = None
            if "tree" in group:
                local = replace(self._tree(group["tree"], terminals=group["terminals"], root=[]), warnings=())
                require(inside.issuperset(local._node_indices), "has a local tree outside the answer")
            groups.append(Group(group["name"], group["kind"], group["source"], keys, local, nodes))
        return Preprocessing(
            tuple(groups), steps["is_held_by_complexes"], steps["contracted"], steps["unconstrained"]
        )

    def _touched(self, inside: set[int]) -> Touched:
        catalogue, complexes = self._answer["catalogue"], []
        for one in self._answer["complexes"]:
            in_tree, nodes = self._members(one, "in_tree", inside)
            terminals, _ = self._members(one, "terminals", inside)
            complexes.append(Complex(one["name"], one["id"], one["size"], in_tree, terminals, nodes))
        return Touched(catalogue["source"], catalogue["organism"], catalogue["complexes"], tuple(complexes))

    def _members(
        self, record: Answer, field: str, inside: set[int]
    ) -> tuple[list[Hashable], tuple[int, ...]]:
        keys = record.get(f"{field}_{self._remnant.key_field}", record[field])
        nodes = tuple(self._remnant.index.get(key, -1) for key in keys)
        require(inside.issuperset(nodes), f"has a member of {record['name'][:40]!r} that is not in the tree")
        return keys, nodes


def _is_forest(edges: Sequence[Answer]) -> bool:
    pieces = DisjointSets()
    return all(pieces.join(*ends_of(edge)) for edge in edges)
