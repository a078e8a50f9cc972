"""An answer as a figure."""

from cytomine.looks import load_look
from cytomine.report.markup import Markup, tag
from cytomine.report.scene import scene_of
from cytomine.wording import Answer


def svg_of(answer: Answer) -> Markup:
    scene, grey = scene_of(answer), load_look("subnetwork")["defaults"]["EDGE_STROKE_UNSELECTED_PAINT"]
    at = [(x + 60, y + 40) for x, y in scene.positions]
    ends = ((at[edge.source], at[edge.target]) for edge in scene.edges)
    return tag(
        "svg",
        (tag("line", x1=u[0], y1=u[1], x2=v[0], y2=v[1], stroke=grey) for u, v in ends),
        (tag("text", n.label, x=at[n.id][0], y=at[n.id][1], text_anchor="middle") for n in scene.nodes),
        xmlns="http://www.w3.org/2000/svg",
        width=max((x for x, _ in at), default=0) + 60,
        height=max((y for _, y in at), default=0) + 40,
    )
