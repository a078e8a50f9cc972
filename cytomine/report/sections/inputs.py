"""The sentences of a methods paragraph on what went into a search: the genes, scores and costs."""

from collections.abc import Iterator

from cytomine.errors import counted
from cytomine.report.numerals import figure_of, typeset
from cytomine.report.phrases import complexes_counted, named
from cytomine.report.scene import groups_of
from cytomine.report.sections import references as works
from cytomine.report.sections.question import in_words
from cytomine.report.sections.references import Citations
from cytomine.wording import Answer


def choice_of_genes(answer: Answer) -> Iterator[str]:
    asked = answer["parameters"]
    source = asked.get("terminals_from") or {}
    rules = [f"passed {in_words(asked['cutoff'])}"] if asked.get("cutoff") else []
    if asked.get("top") and source:
        rules.append(f"ranked in the top {asked['top']:,} by {asked['rank_by']} ({source['order']})")
    if rules and source:
        rows = f"{source['taken']:,} of {counted(source['rows'], 'row')} of {source['table']}"
        yield f"The genes of interest came from the {rows} that {' and then '.join(rules)}."
    elif "gene_set" in source:
        yield f"The genes of interest came from the gene set {source['gene_set']}."
    if asked.get("aliases"):
        yield f"Gene names were mapped with {in_words(asked['aliases'])}."
    if forbidden := asked.get("forbid"):
        which = named(forbidden, 5) if len(forbidden) <= 5 else counted(len(forbidden), "node")
        yield f"We excluded {which} from the network."


def directions(answer: Answer) -> Iterator[str]:
    if taken := answer.get("directions"):
        others = "; the others could be followed either way" if taken["undirected"] else ""
        yield f"We took {counted(taken['directed'], 'edge')} as directed ({taken['reason']}){others}."
    else:
        yield "The network was treated as undirected, and of parallel edges the best counted."


def scores(answer: Answer, cite: Citations) -> Iterator[str]:
    asked = answer["parameters"]
    if fit := answer.get("fit"):
        threshold, rate = typeset(figure_of(fit["threshold"], 3)), typeset(figure_of(fit["fdr"]))
        yield (
            f"A beta-uniform mixture {cite(works.POUNDS)} was fitted to {fit['p_values']:,} p-values "
            f"(“{asked['pvalue']}”; λ = {fit['lambda']:.3g}, a = {fit['a']:.3g}), and each node scored "
            f"(a − 1)(ln p − ln τ), where τ = {threshold} is the threshold for a false discovery "
            f"rate of {rate} {cite(works.DITTRICH)}."
        )
    elif asked.get("prize"):
        yield f"Each node scored its prize (“{asked['prize']}”), or 0 if it had none."
    elif answer["maximises"]:
        yield f"Each node scored its value in {_column(asked.get('score'))}."


def costs(answer: Answer, cite: Citations) -> Iterator[str]:
    if text := "; ".join(_costs(answer, cite)):
        yield f"{text[0].upper()}{text[1:]}."
        if answer["maximises"]:
            yield "These costs were subtracted from the score."


def _costs(answer: Answer, cite: Citations) -> Iterator[str]:
    asked, measure = answer["parameters"], answer["measure"]
    if column := asked.get("confidence"):
        yield f"each edge cost −ln c, where c is its confidence (“{column}”) scaled from 0 to 1"
    elif " of edges" in measure:
        yield f"each edge cost its value in {_column(asked.get('edge_cost'))}"
    if column := asked.get("node_pvalue"):
        yield f"each node cost −ln(1 − p), where p is its p-value (“{column}”) {cite(works.SCOTT)}"
    elif column := asked.get("node_cost"):
        yield f"each node cost its value in {_column(column)}"
    elif measure.startswith("1 per node"):
        yield "each node cost 1"
    if penalty := asked.get("hub_penalty"):
        yield f"to avoid hubs, a node with d interaction partners incurred a penalty of {penalty:g} × ln d"


def sources_of_values(answer: Answer) -> Iterator[str]:
    if table := answer["parameters"].get("node_table"):
        yield f"Node attributes were read from {table}."
    # A result, and so every stored one, records this only in the warning of `analyses.values`.
    if any("take the worst value" in warning for warning in answer["warnings"]):
        yield "Missing values were replaced by the worst value in the network."


def _column(name: str | None) -> str:
    return f"the column “{name}”" if name else "the network's file"


def contractions(answer: Answer, cite: Citations) -> Iterator[str]:
    kinds = [group["kind"] for group in groups_of(answer)]
    steps = []
    if count := kinds.count("complex"):
        steps.append(f"in {complexes_counted(count)} were contracted")
    if count := kinds.count("function"):
        steps.append(f"in {counted(count, 'function group')} were joined by local trees")
    if steps:
        yield f"Beforehand, the genes of interest {' and those '.join(steps)} {cite(works.BETZLER)}."
