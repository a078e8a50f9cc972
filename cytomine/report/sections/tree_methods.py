"""The sentences of a methods paragraph for a tree or a module. Each says only what the run did."""

from collections.abc import Iterator

from cytomine.errors import counted
from cytomine.report.phrases import complexes_counted, is_later_module, named, objective_noun, program
from cytomine.report.sections import inputs
from cytomine.report.sections import references as works
from cytomine.report.sections.question import in_words, network_in_words, sizes_in_words
from cytomine.report.sections.references import Citations
from cytomine.report.sections.verdict import bound_in_words, cause_of, other_outcomes, risk_of, values_of
from cytomine.wording import Answer, distance_from_best, is_examined, labels_of, shown_k, tells_of_trust

_NAMED_METHODS = {
    "dreyfus-wagner": ("the Dreyfus–Wagner algorithm", [works.DREYFUS]),
    "klein-ravi": ("the Klein–Ravi approximation", [works.KLEIN]),
    "mehlhorn": ("Mehlhorn's approximation", [works.MEHLHORN]),
    "tree-dp": ("dynamic programming on trees", [works.HE]),
    "he-singh": ("the He–Singh approximation", [works.HE]),
    "he-singh-at-least": ("the He–Singh approximation, selecting clusters of at least k nodes", [works.HE]),
    "shortest-paths": ("the shortest-path heuristic", [works.HE]),
    "bonsai": ("a variant of the Bonsai approximation", [works.SEUFERT]),
    "colour-coding": ("randomised colour coding", [works.ALON, works.BETZLER]),
}


def tree_methods(answer: Answer, cite: Citations) -> Iterator[str]:
    network = network_in_words(answer)
    yield f"We used {program(answer)} to search {network} for {_goal(answer, cite)}."
    yield from inputs.choice_of_genes(answer)
    yield from inputs.directions(answer)
    yield from inputs.scores(answer, cite)
    yield from inputs.costs(answer, cite)
    yield from inputs.sources_of_values(answer)
    yield from inputs.contractions(answer, cite)
    yield f"The search used {_algorithm(answer, cite)}."
    yield from _fallback(answer, cite)
    yield from _outcome(answer)
    yield from _other_outcomes(answer)
    if tells_of_trust(answer):
        from cytomine.report.sections import trust_methods

        yield from trust_methods.alternatives(answer)
        yield from trust_methods.permutations(answer)
    if "neighbours" in answer:
        count, least = len(answer["neighbours"]), answer["parameters"]["neighbours"]
        others = f"{count:,} interact" if count > 1 else f"{'one' if count else 'none'} interacts"
        yield f"Of the other nodes, {others} with at least {least:,} of the tree's nodes."
    if catalogue := answer.get("catalogue"):
        known = complexes_counted(catalogue["complexes"])
        yield f"The tree was compared with {known} in {catalogue['source']}."


def _goal(answer: Answer, cite: Citations) -> str:
    asked, roots = answer["parameters"], named(labels_of(answer, "root"), 5)
    if "directions" in answer:
        targets = counted(len(labels_of(answer, "terminal")), "target")
        if lost := len(answer["directions"]["unreachable"]):
            targets += f" ({lost:,} more could not be reached)"
        return f"a directed Steiner tree of least cost from {roots} to {targets}"
    if answer["analysis"] == "steiner":
        genes = counted(len(answer["nodes"]) - len(labels_of(answer, "connector")), "gene")
        return (
            f"a Steiner tree, a subnetwork of least cost that connects the {genes} of interest found in "
            "the network"
        )
    holding = f" that contains {roots}" if roots else ""
    if is_later_module(answer):
        holding = f" among the nodes that {counted(answer['rank'] - 1, 'earlier module')} left"
    if answer["analysis"] == "module":
        return f"an active module, a connected subnetwork of highest score{holding} {cite(works.DITTRICH)}"
    best = "highest score" if answer["maximises"] else "least cost"
    size = "at most" if answer["maximises"] and not asked.get("shape") else "exactly"
    shape = f", in the shape “{asked['shape']}”" if asked.get("shape") else ""
    quotas = f", having at least {in_words(asked['at_least'])}" if asked.get("at_least") else ""
    return f"a tree of {best} with {size} k nodes (k = {sizes_in_words(asked['k'])}){holding}{shape}{quotas}"


def _algorithm(answer: Answer, cite: Citations) -> str:
    asked, method = answer["parameters"], answer["method"]
    is_reduced = any(rule["nodes"] or rule["edges"] for rule in answer.get("reductions", ()))
    if method != "auto":
        tolerance = f", with ε = {asked['epsilon']:g}" if method == "bonsai" else ""
        return _cited(method, cite) + tolerance + ", after graph reductions" * is_reduced
    if asked.get("shape"):
        return "backtracking with bounds"
    first = "Lagrangian relaxation, " if answer["analysis"] == "ktree" else "graph reductions, " * is_reduced
    return (
        f"the program's exact solver, which combines {first}dual ascent {cite(works.WONG)} and, where a gap "
        f"remains, further searches such as branch and cut with HiGHS {cite(works.HUANGFU)}"
    )


def _fallback(answer: Answer, cite: Citations) -> Iterator[str]:
    """The tree of an unfinished search may be the work of another algorithm."""
    method, is_cut_short = answer["method"], answer["ending"] in ("time limit", "interrupt")
    is_free_ktree = answer["analysis"] == "ktree" and not answer["parameters"]["shape"]
    if method == "klein-ravi" and is_cut_short:
        yield f"Where it was cut short, {_cited('mehlhorn', cite)} completed the tree."
    elif method == "dreyfus-wagner" and is_cut_short:
        yield "Where it was cut short, the tree is that of a shortest-path heuristic."
    elif method == "auto" and is_free_ktree and answer["ending"] in ("time limit", "stall"):
        rival = _cited("bonsai" if answer["maximises"] else "he-singh", cite)
        yield f"Where it finds no proof, it also tries {rival}, and keeps the better tree."


def _cited(method: str, cite: Citations) -> str:
    words, sources = _NAMED_METHODS.get(method, (f"the method {method}", []))
    return f"{words} {cite(*sources)}".strip()


def _outcome(answer: Answer) -> Iterator[str]:
    pieces, noun = len(answer["nodes"]) - len(answer["edges"]), objective_noun(answer)
    subject = "The resulting tree" if pieces == 1 else f"The resulting forest of {pieces:,} trees"
    if answer["analysis"] == "module":
        subject = "The first module" if len(answer.get("modules", ())) > 1 else "The resulting module"
    elif "curve" in answer:
        subject = f"The tree for k = {shown_k(answer)}"
    nodes = counted(len(answer["nodes"]), "node")
    if connectors := len(labels_of(answer, "connector")):
        nodes += f", including {counted(connectors, 'connector')},"
    size = f"{subject} has {nodes} and a {noun} of {values_of(answer)[0]}"
    if answer["status"] == "optimal":
        others = "" if is_examined(answer) else f"; other solutions of the same {noun} may exist"
        yield f"{size}. It was proven optimal{others}."
        return
    if answer["ending"] == "rank":
        yield f"{size}. It is one of the next best answers. {distance_from_best(answer)}."
        return
    bound = "" if answer["bound"] is None else f"; {bound_in_words(answer)}"
    yield f"{size}. It was not proven optimal, as {cause_of(answer)}{bound}."
    yield from risk_of(answer)


def _other_outcomes(answer: Answer) -> Iterator[str]:
    noun, others = other_outcomes(answer)
    if others:
        proven = sum(other["status"] == "optimal" for other in others)
        where = ", each among the nodes that the earlier ones left" if noun == "module" else ""
        share = f" for {proven:,} of them" if 0 < proven < len(others) else ""
        proof = f"{'with' if proven else 'without'} a proof of optimality{share}"
        yield f"We also solved for {counted(len(others), f'other {noun}')}{where}, {proof}."
