import gzip
import random

import pytest

from cytomine.errors import InputError
from cytomine.files import read_network, read_table
from tests.files.views import read_names

READERS = [read_network, read_table, read_names]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ('<?xml version="1.0"?>\n<mif:entrySet level="2">\n<entry>\n', "PSI-MI XML"),
        ('<rdf:RDF xmlns:bp="http://www.biopax.org/release/biopax-level3.owl#">', "BioPAX"),
        ('<!-- <graphml> -->\n<sbml level="3">\n'.encode("utf-16"), "SBML"),
        ('<gexf version="1.3">\n<graph mode="static">\n<node id="a"/>', "GEXF"),
        ('<vizmap id="x">\n<visualStyle name="y">', "a file of Cytoscape styles"),
        ('<?xml version="1.0"?>\n<gxl><graph id="g">', "XML of an unknown kind"),
        ("<!DOCTYPE html>\n<html><body>Not found</body></html>\n", "an HTML page"),
        ("My own network\ngraph\n[\n node [ id 1 ]\n]\n", "GML below other text"),
        ('<?xml version="1.0"?>\n<Pathway xmlns="http://pathvisio.org/GPML/2013a">', "WikiPathways' GPML"),
        ("digraph {\n graph [rankdir=LR]\n a -> b\n}\n", "Graphviz DOT"),
        ('{"format": 1, "analysis": "steiner", "parameters": {"elements": []}}', "a result of cytomine"),
        ('{"errorCode": "NDEx_Object_Not_Found_Exception"}', "an error message from NDEx"),
        ('[{"format_version": "1.0", "style": [{"selector": "node"}]}]', "a Cytoscape.js style"),
        ('{"nodes": [], "links": []}', "node-link JSON"),
        ('{"data": {"TP53": 1}}', "JSON of an unknown kind"),
        ("[" * 10**5, "JSON of an unknown kind"),
        ("digraph G {\n a -> b\n}\n", "Graphviz DOT"),
        ("*Vertices 2\n1 a\n2 b\n", "a Pajek network"),
        ("A B {'weight': 1, 'kind': 'pp'}\n", "a networkx edge list"),
        (gzip.compress(b"RDX3\nX\n"), "an R data file"),
        (random.Random(1).randbytes(300), "a binary file"),
        (bytes(300), "a binary file"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 22 else "",
)
def test_other_formats_are_refused_by_name(save, read, content, kind):
    with pytest.raises(InputError, match=f"input.txt is {kind}"):
        read(save(content))


@pytest.mark.parametrize("read", [read_network, read_table])
@pytest.mark.parametrize(
    "content",
    [
        "SET\thttp://example.org/set\tA\tB\tC\n",
        "".join(f"set {n}\t\t" + "\t".join(["AB1"] * n) + "\n" for n in (9, 12, 20)),
    ],
    ids=range(2),
)
def test_gene_sets_are_no_network_or_table(save, read, content):
    with pytest.raises(InputError, match=r"input\.txt is GMT"):
        read(save(content))
