"""Whatever a file holds, a reader gives a sound value or an InputError."""

import gzip
import random

import pytest

from cytomine.errors import InputError
from cytomine.files import read_gene_groups, read_network, read_table
from cytomine.files.delimited.bulk import split_columns, split_rows
from cytomine.files.delimited.cells import split, trimmed
from tests.files.test_stp import STP
from tests.files.views import read_names

SEEDS = [
    STP,
    'source,target,cost\nA,B,0.5\n"B","C, D",1\nC,A,\n',
    "A pp B C\nLONE\nB pd C\n",
    "A\tpp\tB\nB\tpp\tC D\n",
    '"fc"\t"p"\n"TP53"\t1\t0,5\n"NA"\t2\tNA\n',
    "My genes\n# remark\ngene\nTP53\nEGFR MDM2, ATM\n",
    "sep=;\n;x\n1;A\n2;B\n",
    "#node1 node2\n1 2\n2 3\n",
    "complex\nSAGA\nADA2 GCN5\nvacu (function): VPS8\n",
    "A\t\tX1,1.0\tY1\nB\tabout\tX1\tY1\tZ1\n",
    "#complex_id\tcomplex_name\tsubunits_gene_name\tsubunits_uniprot_id\n1\tX\tA;B\tP1;None\n2\tY\tC\tP3\n",
    "group,gene\nSAGA,ADA2\nSAGA,GCN5\n",
    "",
]
PIECES = [
    *'\n\n\t\t,,;|  ""\'#01A-\r\x0c\x1c\xa0²٣\\[]',
    '""',
    "\n\n",
    "gene",
    "pp",
    "source",
    "target",
    "0.5",
    "T ",
]


def mutated(generator):
    text = generator.choice(SEEDS)
    for _ in range(generator.randint(1, 8)):
        at = generator.randint(0, len(text))
        text = text[:at] + generator.choice(PIECES) + text[at + generator.choice([0, 0, 1, 2, 9, 99]) :]
    data = text.encode(generator.choice(["utf-8"] * 6 + ["utf-16", "cp1252"]), "ignore")
    if generator.random() < 0.1:
        data = gzip.compress(data, mtime=0)
    if generator.random() < 0.1:
        at = generator.randint(0, len(data))
        data = data[:at] + generator.randbytes(1) + data[at + generator.choice([1, 99]) :]
    return data


def check_network(path):
    network = read_network(path)
    assert all(network.names)
    assert len(set(network.names)) == network.node_count > 0
    assert all(0 <= end < network.node_count for end in [*network.sources, *network.targets])
    assert all(len(column) == network.edge_count for column in network.edge_columns.values())


def check_table(path):
    assert len({len(column) for column in read_table(path).columns.values()}) == 1


def check_names(path):
    names = read_names(path)
    assert names
    assert all(name and name == name.strip() for name in names)


def check_groups(path):
    groups = read_gene_groups(path).groups
    assert groups
    assert all(group.name and group.members and all(group.members) for group in groups)
    assert all(all(member) for group in groups for member in group.members)


@pytest.mark.parametrize("check", [check_network, check_table, check_names, check_groups])
def test_damaged_files(save, check):
    generator, refusals = random.Random(1), []
    for _ in range(1000):
        try:
            check(save(mutated(generator)))
        except InputError as error:
            refusals.append(str(error))
    assert 0 < len(refusals) < 1000
    assert all("input.txt" in message for message in refusals)


@pytest.mark.parametrize("separator", ["\t", ",", " "])
def test_bulk_splitting_agrees_with_splitting_by_line(separator):
    generator, compared = random.Random(2), 0
    words = ["A", "B", "C", "D", "", " ", "a b", '"q"', f'"a{separator}b"', '"a""b"', '5"', '"open', "é", "#"]
    for _ in range(3000):
        lines = [separator.join(generator.choices(words, k=generator.choice([2, 2, 2, 1, 3]))) for _ in "12"]
        expected = [split(line, separator) for line in lines]
        rows = [trimmed(row, "".join(row)) for row in split_rows(lines, separator)]
        assert [row if any(row) else [] for row in rows] == [row if any(row) else [] for row in expected]
        if columns := split_columns("\n".join(lines) + "\n", separator, 2):
            assert [trimmed(list(row), "".join(row)) for row in zip(*columns, strict=True)] == expected
            compared += 1
    assert compared > 5
