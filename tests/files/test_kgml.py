import random
from itertools import permutations

import pytest

from cytomine.errors import InputError
from cytomine.files import read_network, read_table
from tests.files.views import cells, edges, read_names

PROLOGUE = '<?xml version="1.0"?>\n<!DOCTYPE pathway SYSTEM "KGML_v0.7.2_.dtd">\n<!-- R&D; -->\n'


def kgml(*lines, org="eco"):
    """The first of the lines is line 5."""
    return PROLOGUE + "\n".join([f'<pathway org="{org}" number="00020">', *lines, "</pathway>\n"])


def box(number, symbol, reactions="", kind="gene"):
    reaction = " ".join(f"rn:{name}" for name in reactions.split())
    return (
        f'<entry id="{number}" name="eco:b{number}" type="{kind}" reaction="{reaction}">'
        f'<graphics name="{symbol}" x="{number}0" y="5"/></entry>'
    )


def reaction(number, name, equation):
    """An equation is `ab>c`, or `ab=c` if it is reversible."""
    left, right = equation.replace("=", ">").split(">")
    parts = [f'<substrate name="cpd:{c}"/>' for c in left] + [f'<product name="cpd:{c}"/>' for c in right]
    kind, identity = "reversible" if "=" in equation else "irreversible", f'id="{number}"' if number else ""
    return f'<reaction {identity} name="{name}" type="{kind}">{"".join(parts)}</reaction>'


def enzyme(number, symbol, name, equation, kind="gene"):
    return box(number, symbol, name, kind) + reaction(number, name, equation)


def relation(first, second, *subtypes, kind="PPrel"):
    inside = "".join(f'<subtype name="{name}" value="9"/>' for name in subtypes)
    return f'<relation entry1="{first}" entry2="{second}" type="{kind}">{inside}</relation>'


KGML = kgml(
    enzyme(1, "A, A1...", "R1", "a>bc"),
    enzyme(2, "ADE5,7", "R2", "bc=d"),
    enzyme(3, "A; a synthase", "R3", "d=e"),
    relation(3, 1, "compound", kind="ECrel"),
)


def test_an_enzyme_supplies_those_that_use_its_products(save):
    network = read_network(save(KGML))
    assert (network.title, network.directed, network.warnings) == ("input.txt", True, ())
    assert network.names == network.keys == ["A #1", "ADE5,7", "A #3"]
    assert edges(network) == "A #1-ADE5,7 ADE5,7-A #3 A #3-ADE5,7"
    assert network.edge_columns["compounds"] == [["b", "c"], ["d"], ["d"]]
    assert [network.label(node) for node in range(3)] == ["A", "ADE5,7", "A"]
    assert network.node_columns[network._group_column] == [["R1"], ["R2"], ["R3"]]
    assert network.node_columns[network._identifier_column] == [["eco:b1"], ["eco:b2"], ["eco:b3"]]
    assert network.node_columns["alias"][0] == ["A1", "b1", "eco:b1"]


def test_a_reaction_is_not_followed_by_its_own_reverse(save):
    network = read_network(save(kgml(enzyme(1, "A", "R1", "a=b"), enzyme(2, "B", "R1 R9", "b=a"))))
    assert network.edge_count == 0
    assert "has no edges" in network.warnings[0]


def test_two_steps_under_one_reaction_id_are_linked(save):
    assert edges(read_network(save(kgml(enzyme(1, "A", "R1", "a>b"), enzyme(2, "B", "R1", "b>c"))))) == "A-B"


def test_older_reactions_have_no_ids(save):
    boxes = box(1, "A", "R1 R2"), box(2, "B", "R3"), box(3, "C", "R3")
    steps = reaction(None, "rn:R1", "a>b"), reaction(None, "rn:R2", "b>c"), reaction(None, "rn:R3", "c>d")
    assert edges(read_network(save(kgml(*boxes, *steps)))) == "A-A A-B A-C"


@pytest.mark.parametrize(
    "substrate", ['<substrate id="9"/>', '<substrate name="gl:G1"><alt name="cpd:b"/></substrate>']
)
def test_other_ways_to_name_a_compound(save, substrate):
    user = enzyme(2, "B", "R2", "z>c").replace('<substrate name="cpd:z"/>', substrate)
    content = kgml(enzyme(1, "A", "R1", "a>b"), user, '<entry id="9" name="cpd:b" type="compound"/>')
    assert edges(read_network(save(content))) == "A-B"


@pytest.mark.parametrize(("org", "expected"), [("eco", ["A"]), ("", ["A"]), ("ko", ["A", "K1"])])
def test_an_organism_lacks_the_orthologs_of_its_map(save, org, expected):
    content = kgml(enzyme(1, "A", "R1", "a>b"), enzyme(2, "K1", "R2", "b>c", "ortholog"), org=org)
    network = read_network(save(content))
    assert (network.names, network.edge_count) == (expected, len(expected) - 1)


def test_random_maps_against_the_definition(save):
    generator = random.Random(1)
    for _ in range(100):
        sides = [generator.sample("abcdef", 3) for _ in range(5)]
        equations = [a + generator.choice([b + ">", b + "=", ">" + b, "=" + b]) + c for a, b, c in sides]
        chosen = generator.choices(range(5), k=7)
        ways = [[e.split(">")] if ">" in e else list(permutations(e.split("="))) for e in equations]
        expected = [
            f"{u}-{v}"
            for (u, first), (v, second) in permutations(enumerate(chosen, 1), 2)
            if first != second
            and any(set(made) & set(used) for _, made in ways[first] for used, _ in ways[second])
        ]
        content = kgml(*(enzyme(n, n, f"R{r}", equations[r]) for n, r in enumerate(chosen, 1)))
        assert edges(read_network(save(content))).split() == expected


def test_a_signalling_map_gives_its_relations(save):
    content = kgml(
        *(box(number, symbol) for number, symbol in enumerate("ABCD", 1)),
        box(5, "K1", kind="ortholog"),
        '<entry id="6" type="group"><component id="2"/><component id="3"/><component id="5"/></entry>',
        '<entry id="9" name="cpd:C1" type="compound"/>',
        relation(1, 6, "activation", "phosphorylation"),
        relation(4, 1, "compound"),
        relation(4, 9, kind="PCrel"),
        relation(4, 77),
    )
    network = read_network(save(content))
    assert edges(network) == "A-B A-C D-A"
    assert cells(network.edge_columns) == {
        "interaction": ["activation, phosphorylation"] * 2 + ["PPrel"],
        "compounds": [[], [], ["C1"]],
    }
    assert network.node_columns[network._group_column][:2] == [["map00020@10/5"], ["map00020@20/5"]]
    assert "line 15: this relation names an entry that is not in the file" in network.warnings[0]


def test_a_map_with_reactions_keeps_its_regulation(save):
    content = kgml(enzyme(1, "A", "R1", "a>b"), enzyme(2, "B", "R2", "b>c"), box(3, "C"), relation(3, 1))
    network = read_network(save(content))
    assert edges(network) == "A-B C-A"
    assert network.node_columns[network._group_column] == [["R1"], ["R2"], ["map00020@30/5"]]


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("ISO-8859-7", "iso-8859-7"), ("Shift_JIS", "sjis"), ("UTF-8", "utf-16"), ("UTF-16", "utf-8-sig")],
)
def test_encodings(save, declared, encoding):
    content = KGML.replace("?>", f' encoding="{declared}"?>').replace("ADE5,7", "β&amp;&#945;")
    network = read_network(save(content.replace("\n", "\r\n").encode(encoding)))
    assert (network.names[1], network.warnings) == ("β&α", ())


@pytest.mark.parametrize("start", ["\n\n" + PROLOGUE, "", "This XML file has no style information.\n"])
def test_what_may_stand_above_the_map(save, start):
    assert read_network(save(KGML.replace(PROLOGUE, start))).edge_count == 3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('.dtd">', '.dtd" [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>', "line 2: the DOCTYPE declares entities"),
        ("ADE5,7", "&beta;", "line 6: the entity '&beta;' is not defined"),
        ("ADE5,7", "a & b", "line 6: this is not well-formed XML"),
        ("</pathway>", "", "line 8: the XML stops before its end"),
        ("</pathway>", "<a>" * 10**5, "line 9: elements are nested deeper than the limit of 32"),
        ('entry id="3"', 'entry id="1"', "line 7: this entry repeats the id '1'"),
        ('entry id="3"', "entry", "line 7: this entry has no id"),
        ('"gene"', '"ortholog"', "has no gene of 'eco'"),
        ('"gene"', '"map"', "has no entry for a gene or enzyme"),
    ],
    ids=lambda value: value[:20],
)
def test_errors(save, old, new, message):
    with pytest.raises(InputError, match=message):
        read_network(save(KGML.replace(old, new)))


def test_too_many_links_are_refused(save):
    with pytest.raises(InputError, match="limit of 1,000,000 links"):
        read_network(save(kgml(*(enzyme(n, "A", f"R{n}", "a=b") for n in range(1, 800)))))


@pytest.mark.parametrize("read", [read_names, read_table])
def test_it_is_no_table(save, read):
    with pytest.raises(InputError, match="is a network in KGML, not a table"):
        read(save(KGML))


def test_real_maps(shared):
    folder = shared / "data/conserved/kegg-kgml"
    for path in folder.glob("*/*.xml*"):
        network = read_network(path)
        assert (network.warnings, network._group_column) == ((), "reactions"), path
        assert not (network.sources == network.targets).any()
    network = read_network(folder / "00020/eco00020.xml")
    reactions = network.node_columns["reactions"]
    steps = {(*reactions[u], *reactions[v]) for u, v in zip(network.sources, network.targets, strict=True)}
    cycle = ["R00351", "R01325", "R01900", "R01899", "R00268", "R00621"]
    cycle += ["R03316", "R02570", "R00405", "R02164", "R01082", "R00342"]
    assert set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) <= steps
    assert ("R00621", "R00268") not in steps  # The decarboxylation of 2-oxoglutarate is irreversible.
