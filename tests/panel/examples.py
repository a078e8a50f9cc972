"""A and B meet through X or, more surely, through Y. Only Z leads on to C."""

from tests.standin.server import HANG_UP

SURENESS = {"AX": 0.5, "XB": 0.5, "AY": 0.9, "YB": 0.9, "BZ": 0.8, "ZC": 0.7, "CD": 0.6}
SIGNAL = {"A": 3.0, "B": 2.0, "C": 4.0, "D": -1.0, "X": -2.0, "Y": -0.5, "Z": -1.0}
SELECTED = {"from": "selection"}


def load(bench, title="screen", select="AC"):
    edges = [(*pair, {"stringdb::score": sure, "papers": 2000 * sure}) for pair, sure in SURENESS.items()]
    nodes = {name: {"signal": value, "hit": name in "AB"} for name, value in SIGNAL.items()}
    return bench.load(edges, title=title, nodes=nodes, select=select)


def selected(bench, suid):
    return {row["name"] for row in bench.rows(suid, "node") if row["selected"]}


def key_of(run):
    return {"name": run["name"], "time": run["time"]}


def labels(run):
    return {group["title"]: [node["label"] for node in group["nodes"]] for group in run["groups"]}


def hang_up(call, serve):
    """As `standin.intercept`: a Cytoscape that has quit."""
    return HANG_UP
