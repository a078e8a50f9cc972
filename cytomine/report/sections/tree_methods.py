"""The sentences of a methods paragraph for a tree or a module. Each says only what the run did."""

from collections.abc import Iterator

from cytomine.errors import counted
from cytomine.report.phrases import named, objective_noun, program
from cytomine.report.scene import groups_of
from cytomine.report.sections import references as works
from cytomine.report.sections.question import in_words, network_in_words, sizes_in_words
from cytomine.report.sections.references import Citations
from cytomine.report.sections.verdict import bound_in_words, cause_of, values_of
from cytomine.wording import Answer, labels_of

_NAMED_METHODS = {
    "dreyfus-wagner": ("the Dreyfus–Wagner algorithm", works.DREYFUS),
    "klein-ravi": ("the Klein–Ravi approximation", works.KLEIN),
    "mehlhorn": ("Mehlhorn's approximation", works.MEHLHORN),
    "tree-dp": ("dynamic programming on trees", works.HE),
    "he-singh": ("the He–Singh approximation", works.HE),
    "he-singh-at-least": ("the He–Singh approximation, selecting clusters of at least k nodes", works.HE),
    "shortest-paths": ("the shortest-path heuristic", works.HE),
    "bonsai": ("a variant of the Bonsai approximation", works.SEUFERT),
    "colour-coding": ("randomised colour coding", works.ALON, works.BETZLER),
}


def tree_methods(answer: Answer, cite: Citations) -> Iterator[str]:
    asked = answer["parameters"]
    yield f"We used {program(answer)} to search the network {network_in_words(answer)} for {_goal(answer, cite)}."
    yield from _choice_of_genes(answer)
    if asked.get("aliases"):
        yield f"Names were also looked up in {in_words(asked['aliases'])}."
    if forbidden := asked.get("forbid"):
        yield f"We excluded {named(forbidden, 5) if len(forbidden) <= 5 else counted(len(forbidden), 'node')}."
    if directions := answer.get("directions"):
        yield f"We took {counted(directions['directed'], 'edge')} as directed ({directions['reason']})" + (
            "; the others could be followed either way." if directions["undirected"] else "."
        )
    yield from _scores(answer, cite)
    yield from _costs(answer, cite)
    if groups := groups_of(answer):
        complexes = sum(group["kind"] == "complex" for group in groups)
        steps = [f"of {complexes:,} protein complex{'es' * (complexes > 1)} were contracted"] * bool(
            complexes
        )
        steps += [f"of {counted(len(groups) - complexes, 'function group')} were joined by local trees"] * (
            len(groups) > complexes
        )
        yield f"Beforehand, the terminals {' and those '.join(steps)} {cite(works.BETZLER)}."
    yield f"The search used {_algorithm(answer, cite)}."
    yield from _outcome(answer)
    if asked.get("neighbours"):
        yield f"Other nodes that interact with at least {counted(asked['neighbours'], 'node')} of the tree were taken as its neighbours."
    if catalogue := answer.get("catalogue"):
        yield f"The tree was compared with the {catalogue['complexes']:,} complexes of {catalogue['source']}."


def _goal(answer: Answer, cite: Citations) -> str:
    asked, roots = answer["parameters"], named(labels_of(answer, "root"), 5)
    if "directions" in answer:
        targets = counted(len(labels_of(answer, "terminal")), "target")
        lost = len(answer["directions"]["unreachable"])
        return (
            f"a directed Steiner tree of least cost from {roots} to {targets}"
            + f" ({lost:,} more could not be reached)" * bool(lost)
        )
    if answer["analysis"] == "steiner":
        count = len(answer["nodes"]) - len(labels_of(answer, "connector"))
        return f"a Steiner tree, a subnetwork of least cost that connects the {counted(count, 'gene')} of interest (terminals) found in it"
    holding = f" that contains {roots}" if roots else ""
    if answer["analysis"] == "module":
        return f"an active module, a connected subnetwork of highest score{holding} {cite(works.DITTRICH)}"
    kind = (
        "highest score with at most"
        if answer["maximises"] and not asked.get("shape")
        else f"{'highest score' if answer['maximises'] else 'least cost'} with exactly"
    )
    shape = f", in the shape “{asked['shape']}”" if asked.get("shape") else ""
    quotas = f", having at least {in_words(asked['at_least'])}" if asked.get("at_least") else ""
    return f"a tree of {kind} k nodes (k = {sizes_in_words(asked['k'])}){holding}{shape}{quotas}"


def _choice_of_genes(answer: Answer) -> Iterator[str]:
    asked = answer["parameters"]
    rules = [f"passed the cut-off {in_words(asked['cutoff'])}"] if asked.get("cutoff") else []
    if asked.get("top"):
        rules.append(
            f"were the best {asked['top']:,}" + (f" by {asked['rank_by']}" if asked.get("rank_by") else "")
        )
    if rules:
        yield f"The genes of interest were those that {' and '.join(rules)}."


def _scores(answer: Answer, cite: Citations) -> Iterator[str]:
    asked = answer["parameters"]
    if fit := answer.get("fit"):
        yield (
            f"A beta-uniform mixture {cite(works.POUNDS)} was fitted to {counted(fit['p_values'], 'p-value')} "
            f"(“{asked['pvalue']}”; λ = {fit['lambda']:.3g}, a = {fit['a']:.3g}), and each node scored "
            f"(a − 1)(ln p − ln τ), where τ = {fit['threshold']:.3g} is the threshold for a false discovery "
            f"rate of {fit['fdr']:g} {cite(works.DITTRICH)}."
        )
    elif asked.get("prize"):
        yield f"Each node scored its prize (“{asked['prize']}”), or 0 if it had none."
    elif answer["maximises"]:
        yield f"Each node scored its value in {_column(asked.get('score'))}."


def _column(name: str | None) -> str:
    return f"the column “{name}”" if name else "the network's file"


def _costs(answer: Answer, cite: Citations) -> Iterator[str]:
    asked, costs = answer["parameters"], []
    if asked.get("confidence"):
        costs.append(
            f"each edge cost −ln c, where c is its confidence (“{asked['confidence']}”) on a scale of 0 to 1"
        )
    elif asked.get("edge_cost") or " of edges" in answer["measure"]:
        costs.append(f"each edge cost its value in {_column(asked.get('edge_cost'))}")
    if asked.get("node_pvalue"):
        costs.append(
            f"each node cost −ln(1 − p), where p is its p-value (“{asked['node_pvalue']}”) {cite(works.BETZLER)}"
        )
    elif asked.get("node_cost"):
        costs.append(f"each node cost its value in {_column(asked['node_cost'])}")
    elif not costs and not answer["maximises"]:
        costs.append("each node cost 1")
    if penalty := asked.get("hub_penalty"):
        costs.append(f"to avoid hubs, a node with d interaction partners was charged {penalty:g} ln d")
    if costs:
        text = "; ".join(costs)
        yield (
            f"{text[0].upper()}{text[1:]}."
            + " These costs were subtracted from the score." * answer["maximises"]
        )


def _algorithm(answer: Answer, cite: Citations) -> str:
    asked, method = answer["parameters"], answer["method"]
    reductions = "graph reductions" * any(
        rule["nodes"] or rule["edges"] for rule in answer.get("reductions", ())
    )
    if method != "auto":
        words, *sources = _NAMED_METHODS[method]
        tolerance = f", with ε = {asked['epsilon']:g}" if method == "bonsai" else ""
        return f"{words} {cite(*sources)}{tolerance}" + f", after {reductions}" * bool(reductions)  # type: ignore[arg-type]
    if asked.get("shape"):
        return "backtracking with bounds"
    first = "Lagrangian relaxation" if answer["analysis"] == "ktree" else reductions
    return (
        f"the program's exact solver, which combines {f'{first}, ' if first else ''}dual ascent {cite(works.WONG)} "
        f"and, where a gap remains, further searches such as branch and cut with HiGHS {cite(works.HUANGFU)}"
    )


def _outcome(answer: Answer) -> Iterator[str]:
    modules, curve = answer.get("modules", ()), answer.get("curve", ())
    pieces = len(answer["nodes"]) - len(answer["edges"])
    subject = "The resulting tree" if pieces == 1 else f"The resulting forest of {pieces:,} trees"
    if answer["analysis"] == "module":
        subject = "The first module" if len(modules) > 1 else "The resulting module"
    elif curve:
        subject = f"The tree for k = {curve[-1]['k']}"
    noun = objective_noun(answer)
    size = f"{subject} has {counted(len(answer['nodes']), 'node')} and a {noun} of {values_of(answer)[0]}"
    if answer["status"] == "optimal":
        yield f"{size}, which was proven optimal; other solutions of the same {noun} may exist."
    else:
        bound = "" if answer["bound"] is None else f"; {bound_in_words(answer)}"
        yield f"{size}. It was not proven optimal, as {cause_of(answer)}{bound}."
        if answer["risk"] is not None and answer["risk"] < 1:
            yield f"The probability that a better tree was missed is at most {answer['risk']:.3g}."
    for noun, others in (("further module", modules[1:]), ("other size", curve[:-1])):
        if others:
            proven = sum(other["status"] == "optimal" for other in others)
            where = ", each among the nodes that the earlier ones left" if modules else ""
            share = "" if proven == len(others) else f" for {proven:,} of them" if proven else None
            proof = "without a proof of optimality" if share is None else f"with a proof of optimality{share}"
            yield f"We solved for {counted(len(others), noun)}{where}, {proof}."
