"""The words below a figure."""

from cytomine.errors import counted
from cytomine.report.holders import patterns_in_matrix
from cytomine.report.numerals import chance, typeset
from cytomine.report.phrases import named, network_labels, objective_noun, optimal_answer, pattern_labels
from cytomine.report.scene import parts_of, shown_pattern
from cytomine.wording import Answer, answer_noun, is_examined, labels_of, node_verdict, shown_k


def caption(answer: Answer) -> str:
    pattern = shown_pattern(answer) if answer["analysis"] == "conserved" else None
    return _of_pattern(answer, pattern) if pattern else _of_tree(answer)


def evidence_for(answer: Answer, pattern: Answer, most_named: int) -> str:
    """The networks that hold it, and its p-value."""
    labels, support = network_labels(answer), pattern["support"]
    holders = named([labels[name] for name in pattern["networks"]], most_named)
    where = holders if support <= most_named else f"{support:,} networks"
    return f"{where} (adjusted p = {typeset(chance(pattern['log10_adjusted_p']))})"


def _of_pattern(answer: Answer, pattern: Answer) -> str:
    core = named(pattern_labels(answer, pattern)[:3], 3)
    text = (
        f"Pattern {pattern['id']:,}, around {core}. All its edges are in {evidence_for(answer, pattern, 8)}."
    )
    return (
        f"(a) {text} (b) The networks that hold the first patterns." if patterns_in_matrix(answer) else text
    )


def _of_tree(answer: Answer) -> str:
    parts = parts_of(answer)
    size = ", ".join(counted(sum(len(part[f"{noun}s"]) for part in parts), noun) for noun in ("node", "edge"))
    if induced := sum(len(part.get("induced_edges", ())) for part in parts):
        size += f", and {counted(induced, 'other interaction')} among these nodes"
    text = f"{_kind_of(answer)}{'s' * (len(parts) > 1)} in {answer['network']}: {size}."
    if "curve" in answer:
        text += f" (a) The tree for k = {shown_k(answer)}. (b) The {objective_noun(answer)} for each k."
    if answer["analysis"] == "steiner" and labels_of(answer, "connector"):
        text += " Connectors were added by the search, to join the others."
    if any(map(is_examined, parts)):
        text += _of_verdicts(answer)
    if "induced_edges" not in answer and len(answer["nodes"]) > 2:
        text += " These nodes may have further interactions, which are not drawn."
    return text


def _of_verdicts(answer: Answer) -> str:
    noun = answer_noun(answer)
    meanings = {
        "essential": f" Nodes in bold, with a solid border, are in every {optimal_answer(answer)}.",
        "replaceable": f" A dashed border marks a node that an equally good {noun} does without.",
        "undecided": " A dotted border and a question mark mean that there is no verdict on a node.",
    }
    present = {node_verdict(node) for part in parts_of(answer) for node in part["nodes"]}
    return "".join(meaning for verdict, meaning in meanings.items() if verdict in present)


def _kind_of(answer: Answer) -> str:
    if answer["analysis"] != "steiner":
        return "Tree" if answer["analysis"] == "ktree" else "Active module"
    if "directions" in answer:
        return "Directed Steiner tree"
    return "Steiner forest" if len(answer["nodes"]) - len(answer["edges"]) > 1 else "Steiner tree"
