"""Put the nodes of several networks into ortholog groups."""

from collections.abc import Sequence

import numpy as np

from cytomine.conservation.groups import Grouping, Membership
from cytomine.network import Network


def group_by_name(networks: Sequence[Network]) -> Grouping:
    """Equal names are the same node. A node without a name is in no group."""
    names = sorted(set().union(*(network.names for network in networks)) - {""})
    number = {name: group for group, name in enumerate(names)} | {"": -1}
    memberships = []
    for network in networks:
        groups = np.fromiter(map(number.__getitem__, network.names), np.int32, network.node_count)
        nodes = np.flatnonzero(groups >= 0).astype(np.int32)
        memberships.append(Membership(network=network, nodes=nodes, groups=groups[nodes]))
    return Grouping(names=names, labels=names, memberships=memberships)
