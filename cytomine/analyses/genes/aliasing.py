"""Join alias tables to networks, and label the nodes with their gene symbols."""

from collections.abc import Sequence
from dataclasses import fields

from cytomine.analyses.genes.aliased import AliasedNetwork, Link, links_of
from cytomine.analyses.genes.matching import Match, NameIndex
from cytomine.analyses.genes.troubles import repairs_made
from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, counted, listing
from cytomine.genes.aliases import AliasColumn, AliasTable, Standing
from cytomine.network import LazyColumns, Network
from cytomine.progress import reporting

_LABELS = "preferred_name"
"""Among the usual columns of symbols it outranks those of a node table, which may cover few nodes."""
_MOST = 0.5
_FEW = 0.25


def join_aliases(networks: Sequence[Network], tables: Sequence[AliasTable], notes: Notes) -> list[Network]:
    """Each table must fit some network. It may do so by the names that an earlier table gave."""
    joined = list(networks)
    for table in tables:
        notes.pass_on(table.warnings)
        # Letter case tells a mouse's Egfr from a human's EGFR, so it is ignored only if nothing else fits.
        for any_case in (False, True) if len(joined) > 1 else (True,):
            keyed = [
                _key(table, n, any_case) for n in reporting(joined, "joined the aliases to {} networks.")
            ]
            if any(matches for _, matches in keyed):
                break
        else:
            raise _no_fit(table, joined)
        joined = [_joined(n, table, *key) if key[1] else n for n, key in zip(joined, keyed, strict=True)]
        repaired = {name: match for _, matches in keyed for name, match in matches.items()}
        notes.pass_on(repairs_made(repaired, table.title))
    for network in joined if tables and len(joined) == 1 else ():
        known = len({node for link in links_of(network) for nodes in link.nodes.values() for node in nodes})
        if known < _FEW * network.node_count:
            notes.warn(
                f"The aliases cover only {known:,} of {counted(network.node_count, 'node')}. "
                "Check that they are of the network's organism and release."
            )
    return joined


def _key(table: AliasTable, network: Network, any_case: bool) -> tuple[AliasColumn, dict[str, Match]]:
    """The column that names the most nodes, and what its names match."""
    index = NameIndex(network)
    best: tuple[AliasColumn, dict[str, Match]] = (table.columns[0], {})
    most = 0
    # Synonyms name a network only where a table has nothing else that does.
    for column in sorted(table.columns, key=lambda column: column.standing > Standing.IDENTIFIER):
        if column.standing is Standing.REFERENCE or (column.standing is Standing.SYNONYM and most):
            continue
        found = ((name, index.find(name)) for name in dict.fromkeys(column.names))
        matches = {name: m for name, m in found if m and not m.is_synonym}
        exact = {node for match in matches.values() if match.is_exact for node in match.nodes}
        matches = {n: m for n, m in matches.items() if m.is_exact or (any_case and exact.isdisjoint(m.nodes))}
        if (count := len({node for match in matches.values() for node in match.nodes})) > most:
            best, most = (column, matches), count
        if most > _MOST * network.node_count and not column.names[0].isdigit():  # Numbers fit by chance.
            break
    return best


def _joined(network: Network, table: AliasTable, key: AliasColumn, matches: dict[str, Match]) -> Network:
    nodes: dict[int, list[int]] = {}
    for name, record in zip(key.names, key.records, strict=True):
        if name in matches:
            nodes.setdefault(record, []).extend(matches[name].nodes)
    column = next((c for c in table.columns if c.standing is Standing.SYMBOL and c is not key), key)
    symbols: dict[int, str] = {}
    if column.standing is Standing.SYMBOL:
        symbols = dict(zip(reversed(column.records), reversed(column.names), strict=True))
    _add_stragglers(network, table, nodes, symbols)
    link = Link(table, nodes, symbols)
    values = {field.name: getattr(network, field.name) for field in fields(Network)}
    if column is not key:
        values["node_columns"] = _with_labels(network, link)
    return AliasedNetwork(**values, links=(*links_of(network), link))


def _add_stragglers(
    network: Network, table: AliasTable, nodes: dict[int, list[int]], symbols: dict[int, str]
) -> None:
    """Nodes that go by another name than most do, such as a former symbol, if it can mean only one gene."""
    placed = {node for own in nodes.values() for node in own}
    taken = {symbols.get(record, record) for record in nodes}
    for node, name in enumerate(network.names):
        if node not in placed and not name.isdigit() and (found := table.find(name, ignore_case=False)):
            genes = {symbols.get(record, record) for record in found[1]}
            if len(genes) == 1 and not genes & taken:
                for record in found[1]:
                    nodes.setdefault(record, []).append(node)


def _with_labels(network: Network, link: Link) -> LazyColumns:
    """A node keeps a symbol of its own, and gets none if the table gives it several."""
    offered: dict[int, set[str]] = {}
    holders: dict[str, set[int]] = {}
    for record in link.nodes.keys() & link.symbols.keys():
        holders.setdefault(link.symbols[record], set()).update(link.nodes[record])
        for node in link.nodes[record]:
            offered.setdefault(node, set()).add(link.symbols[record])
    labels = [network._symbol(node) for node in range(network.node_count)]
    for node, (symbol, *others) in offered.items():
        is_certain = not others and (link.table.declares_symbols or len(holders[symbol]) == 1)
        if is_certain and labels[node] in ("", network.names[node]):
            labels[node] = symbol
    own = network.node_columns
    column = network.symbol_column or _LABELS
    return LazyColumns([*own, column], lambda name: labels if name == column else own[name])


def _no_fit(table: AliasTable, networks: Sequence[Network]) -> InputError:
    held = "; ".join(
        f"{listing(dict.fromkeys(column.names[:3]))} (column {column.title!r})"
        for column in table.columns[:4]
    )
    return InputError(
        f"No name in {table.title} is a node of {listing((n.title for n in networks), 3)}. The aliases "
        f"have: {held}. The network has: {NameIndex(networks[0]).examples()}. Give aliases of the same "
        "organism, with a column of the network's identifiers."
    )
