"""A stand-in for Cytoscape Desktop's cyREST, written from its source and from recorded exchanges."""

from tests.standin.server import StandIn

__all__ = ["StandIn"]
