"""The lines of a summary that only a Steiner tree has."""

from collections.abc import Iterator

from cytomine.errors import counted, listing
from cytomine.wording import NAMES_SHOWN, Answer, labels_of, table, wrapped

_HUBS_SHOWN = 3
_ROWS_OF_COMPLEXES = 10
_RULES_SHOWN = 4
_FEW = 12


def content(answer: Answer) -> Iterator[str]:
    yield from _directed(answer) if "directions" in answer else _undirected(answer)
    yield from _groups(answer)
    if connectors := labels_of(answer, "connector"):
        yield f"Added {counted(len(connectors), 'connector')}: {listing(connectors, NAMES_SHOWN)}"
        yield from _hubs(answer)
    else:
        yield "No connector was needed."
    if (neighbours := answer.get("neighbours")) is not None:
        least = counted(answer["parameters"]["neighbours"], "node")
        names = listing((f"{node['label']} ({node['contacts']})" for node in neighbours), _FEW)
        found = f"Found {counted(len(neighbours), 'neighbour')} next to at least {least} of the tree"
        yield f"{found}: {names}" if names else f"{found}."


def _size(answer: Answer) -> str:
    return f"{counted(len(answer['nodes']), 'node')}, {counted(len(answer['edges']), 'edge')}"


def _undirected(answer: Answer) -> Iterator[str]:
    parts = len(answer["nodes"]) - len(answer["edges"])
    shape = "one tree" if parts == 1 else f"{parts:,} separate trees"
    if answer.get("preprocessing", {}).get("is_held_by_complexes"):
        shape = f"{parts:,} pieces, with complexes as links"
    terminals = counted(sum(node["role"] != "connector" for node in answer["nodes"]), "terminal")
    yield f"Joined {terminals} of {answer['network']} in {shape}: {_size(answer)}."


def _directed(answer: Answer) -> Iterator[str]:
    directions, reached = answer["directions"], len(labels_of(answer, "terminal"))
    wanted = reached + len(directions["unreachable"])
    targets = f"{reached:,} of " * (reached < wanted) + counted(wanted, "target")
    yield f"Reached {targets} from {labels_of(answer, 'root')[0]} in {answer['network']}: {_size(answer)}."
    edges = counted(directions["directed"] + directions["undirected"], "edge")
    used = sum(edge["directed"] for edge in answer["edges"])
    taken = f"{directions['directed']:,} of {edges} as directed ({directions['reason']})"
    yield f"Took {taken}. The tree has {used:,} of them."


def _hubs(answer: Answer) -> Iterator[str]:
    connectors = [node for node in answer["nodes"] if node["role"] == "connector" and "degree" in node]
    if hubs := sorted(connectors, key=lambda node: -node["degree"])[:_HUBS_SHOWN]:
        which = "Their highest degrees" if len(connectors) > 1 else "Its degree"
        yield f"{which} in the network: " + listing(f"{hub['label']} ({hub['degree']:,})" for hub in hubs)


def _groups(answer: Answer) -> Iterator[str]:
    groups = answer.get("preprocessing", {}).get("groups", ())
    if complexes := [group for group in groups if group["kind"] == "complex"]:
        sizes = (f"{group['name']} ({len(group['terminals'])} terminals)" for group in complexes)
        yield f"Contracted complexes: {listing(sizes, _FEW)}"
    if functions := [group for group in groups if group["kind"] == "function"]:
        sizes = (
            f"{g['name']} ({len(g['terminals'])} terminals, {len(g['tree']['nodes'])} nodes)"
            for g in functions
        )
        yield f"Contracted local trees: {listing(sizes, _FEW)}"


def price_of_groups(answer: Answer) -> Iterator[str]:
    steps = answer["preprocessing"]
    contracted, free = steps["contracted"], steps["unconstrained"]
    left = f"With the groups contracted ({counted(contracted['terminals'], 'terminal')} left)"
    if contracted["status"] == "optimal":
        yield f"{left}, no answer costs less."
    else:
        cause = "the method gives no proof" if contracted["ending"] == "method" else "the search was stopped"
        yield f"{left}, {cause}: the best possible costs at least {contracted['bound']:.8g}."
    # If that search was stopped early, the answer itself may be the best tree known.
    most = min(tree["objective"] for tree in ([free] if steps["is_held_by_complexes"] else [free, answer]))
    cost = f"{free['bound']:.8g} to " * (free["status"] != "optimal") + f"{most:.8g}"
    yield f"Without groups, the best tree costs {cost}."
    if steps["is_held_by_complexes"]:
        yield "The two costs differ in kind: here a complex links its terminals free, even without an edge."


def reductions(answer: Answer) -> Iterator[str]:
    """The rules that removed the most."""
    rules = sorted(answer.get("reductions", ()), key=lambda rule: (-rule["nodes"], -rule["edges"]))
    if removed := [_removal(rule) for rule in rules if max(rule["nodes"], rule["edges"]) > 0]:
        more = len(removed) - _RULES_SHOWN
        rest = f", and less by {counted(more, 'other rule')}" if more > 0 else ""
        yield f"Reductions removed {listing(removed[:_RULES_SHOWN])}{rest}."


def _removal(rule: Answer) -> str:
    amount = counted(rule["nodes"], "node") if rule["nodes"] > 0 else counted(rule["edges"], "edge")
    return f"{amount} by {rule['rule']}"


def complexes(answer: Answer) -> list[str]:
    """Those with several members in the tree; of those with the same members there, the smallest."""
    catalogue, touched = answer["catalogue"], answer["complexes"]
    alike: dict[tuple[str, ...], list[Answer]] = {}
    for one in touched:
        if len(one["in_tree"]) > 1:
            alike.setdefault(tuple(one["in_tree"]), []).append(one)
    organism = f" ({catalogue['organism']})" if catalogue["organism"] else ""
    heading = (
        f"The tree touches {len(touched):,} of the {catalogue['complexes']:,} complexes of "
        f"{catalogue['source']}{organism}, {sum(map(len, alike.values())):,} of them with several nodes."
    )
    if not alike:
        return [wrapped(heading)]
    label = {node["name"]: node["label"] for node in answer["nodes"]}
    rows = [["id", "terminals", "in tree", "size", "complex"]]
    for members, (first, *others) in list(alike.items())[:_ROWS_OF_COMPLEXES]:
        name = first["name"] + f" (and {len(others)} alike)" * bool(others)
        counts = map(str, (len(first["terminals"]), len(members), first["size"]))
        rows.append([first["id"] or "", *counts, f"{name}: {listing(map(label.get, members), 6)}"])
    lines = [wrapped(heading), *table(rows if any(row[0] for row in rows[1:]) else [row[1:] for row in rows])]
    if len(alike) > _ROWS_OF_COMPLEXES:
        lines.append("--json and --out list them all.")
    is_open = not answer["parameters"]["contract"] and "directions" not in answer
    if is_open and any(len(one["terminals"]) > 1 for one in touched):
        lines.append("To take a complex's terminals as one node, give its id or name, or all, to --contract.")
    return lines
