"""Networks and tables as plain values that are easy to compare."""

from cytomine.files import read_genes


def read_names(path):
    return list(read_genes(path).names)


def edges(network):
    """Such as `A-B B-C`."""
    pairs = zip(network.sources, network.targets, strict=True)
    return " ".join(f"{network.names[u]}-{network.names[v]}" for u, v in pairs)


def cells(columns):
    return {name: list(column) for name, column in columns.items()}
