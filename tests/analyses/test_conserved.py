import itertools
import json
import math
import pickle
import random

import networkx as nx
import numpy as np
import pytest

from cytomine import InputError, conserved_patterns, steiner_tree
from cytomine.analyses.options import ConservedOptions
from cytomine.analyses.patterns import collection, transfer
from cytomine.analyses.patterns.narrowing import Narrower
from cytomine.conservation import description, links, summary
from cytomine.conservation import pattern as pattern_module
from cytomine.graphs import from_networkx
from cytomine.network import Table
from cytomine.solvers.patterns import contraction
from tests.solvers import patterns_by_definition as naive

GROUPS = {"A": "a", "B1": "b", "B2": "b", "C": "c", "ya": "a", "yb": "b", "yc": "c", "fa": "a", "fb": "b"}


def species():
    """In the human, two paralogs supply the two edges of a - b - c. In the fly, x joins a and b."""
    return {
        "human": nx.Graph([("A", "B1"), ("B2", "C")]),
        "yeast": nx.path_graph(["ya", "yb", "yc"]),
        "fly": nx.path_graph(["fa", "x", "fb"]),
    }


def by_edges(result):
    return {" ".join(map("".join, pattern.edges)): pattern for pattern in result}


def paths(count, nodes="abc", kind=nx.Graph):
    return [nx.path_graph(nodes, kind) for _ in range(count)]


def test_the_proteins_behind_a_pattern():
    result = conserved_patterns(species(), orthologs=GROUPS)
    (pattern,) = result
    assert (pattern.id, pattern.nodes, pattern.networks) == (1, ["a", "b", "c"], ["human", "yeast"])
    assert pattern.occurrence("human") == (
        {"a": ["A"], "b": ["B1", "B2"], "c": ["C"]},
        [("A", "B1"), ("B2", "C")],
        [],
    )
    assert list(pattern.to_networkx().edges) == pattern.edges == [("a", "b"), ("b", "c")]
    with pytest.raises(InputError, match="not in 'fly'"):
        pattern.occurrence("fly")
    answer = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert [(n["name"], n["nodes"], n["mapped"]) for n in answer["networks"]] == [
        ("human", 4, 4),
        ("yeast", 3, 3),
        ("fly", 3, 2),
    ]
    assert answer["patterns"][0]["occurrences"][1]["interactions"] == [["ya", "yb"], ["yb", "yc"]]
    assert "In human, 2 interactions among: A, B1, B2, C" in str(result) and "67%  fly" in str(result)


def test_an_indirect_interaction_names_the_protein_between():
    result = conserved_patterns(species(), orthologs=GROUPS, indirect=True, min_support=3)
    assert by_edges(result)["ab"].occurrence("fly") == ({"a": ["fa"], "b": ["fb"]}, [], [("fa", "x", "fb")])
    assert "In fly, 0 interactions and 1 indirect among: fa, fb" in str(result)


def test_extraction_shows_what_only_contraction_made():
    result = conserved_patterns(species(), orthologs=GROUPS, extract=True)
    extraction = result.to_dict()["patterns"][0]["extraction"]
    assert (extraction["whole"], extraction["complete"]) == (False, True)
    assert sorted(part["proteins"]["human"] for part in extraction["subgraphs"]) == [["A", "B1"], ["B2", "C"]]
    assert "do not share all of it" in str(result)


@pytest.mark.parametrize("seed", range(10))
def test_the_table_of_who_shares_what_covers_unlisted_patterns_too(seed):
    graphs = dict(enumerate(naive.random_graphs(random.Random(seed), 4, 20, 16)))
    expected = {}
    for pattern in conserved_patterns(graphs, top=0):
        count, edges = expected.get(tuple(pattern.networks), (0, 0))
        expected[tuple(pattern.networks)] = count + 1, edges + len(pattern.edges)
    sharing = conserved_patterns(graphs, top=1).sharing
    assert {networks: (count, edges) for networks, count, edges in sharing} == expected
    assert [row.edges for row in sharing] == sorted((edges for _, edges in expected.values()), reverse=True)


@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_networks_and_rows_changes_no_rank(seed):
    r = random.Random(seed)
    named = [(f"g{at}", list(graph.edges())) for at, graph in enumerate(naive.random_graphs(r, 9, 12, 20))]
    answers = []
    for _ in range(3):
        r.shuffle(named)
        graphs = {title: nx.Graph(r.sample(edges, len(edges))) for title, edges in named}
        answers.append(
            [(p.edges, p.log10_p, set(p.networks)) for p in conserved_patterns(graphs, min_support=2)]
        )
    assert answers[0] == answers[1] == answers[2] != []


def suggested(result):
    return [
        (s["network"], s["name"], s["annotation"], [donor["name"] for donor in s["donors"]])
        for s in result.suggestions
    ]


def annotated():
    graphs = species()
    nx.set_node_attributes(graphs["yeast"], {"ya": "GO:1; GO:2", "yc": ["GO:3"]}, "GO")
    nx.set_node_attributes(graphs["human"], {"A": "go:1", "B1": "GO:4", "C": "NA"}, "go")
    return graphs


def test_annotations_pass_between_orthologs_within_a_pattern_only():
    result = conserved_patterns(annotated(), orthologs=GROUPS, transfer="GO")
    assert suggested(result) == [
        ("human", "C", "GO:3", ["yc"]),
        ("yeast", "yb", "GO:4", ["B1"]),
        ("human", "A", "GO:2", ["ya"]),
    ]
    assert "3 suggestions for 'GO', from orthologs and unconfirmed" in str(result)
    assert "suggestions" not in conserved_patterns(annotated(), orthologs=GROUPS).to_dict()


@pytest.mark.parametrize("limit", ["MOST_SUGGESTIONS", "_MOST_DONORS"])
def test_the_limits_of_suggestions_hold_within_one_pattern(monkeypatch, limit):
    monkeypatch.setattr(transfer, limit, 2)
    result = conserved_patterns(annotated(), orthologs=GROUPS, transfer="GO")
    assert len(result._transfers) == 2 and "from pattern 1 on: there were too many" in result.warnings[-1]


def test_no_time_for_the_transfer_is_not_taken_for_nothing_to_transfer():
    result = conserved_patterns(annotated(), orthologs=GROUPS, transfer="GO", extract=True, time_limit=0)
    assert len(result) == 1 and "incomplete from pattern 1 on: time ran out" in result.warnings[-2]
    assert "No suggestion for 'GO' was found" in str(result)
    assert "unfinished, and has nothing for 1. A longer" in result.warnings[-1]


@pytest.mark.parametrize("seed", range(20))
def test_suggestions_follow_their_definition(seed):
    r = random.Random(seed)
    graphs = {str(at): graph for at, graph in enumerate(naive.random_graphs(r, 4, 12, 9))}
    groups = {f"n{node}": r.sample("ABCDEFG", r.choice([1, 1, 2])) for node in range(12)}
    terms = {(title, node): r.sample("xyz", r.randrange(3)) for title in graphs for node in graphs[title]}
    for (title, node), own in terms.items():
        graphs[title].nodes[node]["GO"] = own
    result = conserved_patterns(graphs, orthologs=groups, transfer="GO", indirect=seed % 2 == 1)
    expected = {}
    for pattern in result:
        for group in pattern.nodes:
            family = [(t, node) for t in pattern.networks for node in pattern.occurrence(t).proteins[group]]
            for (title, node), term in itertools.product(family, "xyz"):
                donors = [donor for donor in family if donor[0] != title and term in terms[donor]]
                if donors and term not in terms[title, node]:
                    expected.setdefault((title, node, term), (pattern.id, len(donors)))
    found = result.to_dict()["suggestions"]
    assert {
        (s["network"], s["name"], s["annotation"]): (s["pattern"], s["donor_count"]) for s in found
    } == expected
    assert len(found) == len(expected) > 0


def test_an_interrupt_after_the_search_is_not_blamed_for_its_end(monkeypatch):
    monkeypatch.setattr(contraction, "_contract_groups", lambda *_: (1, 0))
    monkeypatch.setattr(
        "cytomine.analyses.patterns.extraction.extract", lambda _, budget: budget.interrupt() or {}
    )
    result = conserved_patterns(paths(2), time_limit=0, extract=True)
    assert (result.ending, result.interrupted) == ("time limit", True)


def test_after_an_interrupt_only_the_shown_pattern_waits_for_its_proteins(monkeypatch):
    asked = {"orthologs": GROUPS, "indirect": True, "pattern": 2}
    whole = conserved_patterns(species(), **asked).to_dict()["patterns"]
    monkeypatch.setattr(
        "cytomine.analyses.patterns.extraction.extract", lambda _, budget: budget.interrupt() or {}
    )
    result = conserved_patterns(species(), **asked, extract=True)
    detailed = [pattern for pattern in result.to_dict()["patterns"] if "occurrences" in pattern]
    assert detailed == whole[1:2]
    assert any("as the run was interrupted" in warning for warning in result.warnings)


def test_each_network_is_joined_to_its_own_rows_only():
    table = Table("t", {"id": [*"wxyz", "k", " B ", "c", "d"], "symbol": [*"1234", "tp53", *"678"]})
    graph = nx.path_graph("abc")
    graph.nodes["a"]["alias"] = ["p53", "TP53"]
    assert Narrower(table).rows_for(from_networkx(graph)).columns["id"] == [*"wxyz", "k", " B ", "c"]


def test_a_table_gives_groups_and_annotations_and_letter_case_tells_species_apart(tmp_path):
    table = tmp_path / "genes.csv"
    table.write_text(
        "gene,family,term\nEGFR,F1,kinase\nEGFR,F1,receptor\nGRB2,F2,\nEgfr,F1,\nGrb2,F2,\nSHC1,F3,\n"
    )
    graphs = {
        "human": nx.path_graph(["EGFR", "GRB2", "SHC1"]),
        "mouse": nx.path_graph(["Egfr", "Grb2", "Shc1"]),
        "worm": nx.path_graph(["let-23", "sem-5"]),
    }
    result = conserved_patterns(graphs, node_table=table, ortholog_column="Family", transfer="term")
    assert [pattern.edges for pattern in result] == [[("F1", "F2")]]
    assert suggested(result) == [("mouse", "Egfr", term, ["EGFR"]) for term in ("kinase", "receptor")]
    assert "No row of genes.csv names a node of worm." in result.warnings


def test_a_table_in_another_case_throughout_is_joined(tmp_path):
    (tmp_path / "genes.csv").write_text("gene,family\negfr,F1\ngrb2,F2\n")
    graphs = paths(2, ["EGFR", "GRB2"])
    assert len(conserved_patterns(graphs, node_table=tmp_path / "genes.csv", ortholog_column="family")) == 1
    with pytest.raises(InputError, match=r"No row of genes\.csv"):
        conserved_patterns(paths(2), node_table=tmp_path / "genes.csv")


def test_directions_count_if_every_network_has_them():
    there, back, plain = nx.DiGraph([("a", "b")]), nx.DiGraph([("b", "a")]), nx.Graph([("a", "b")])
    assert len(conserved_patterns([there, back])) == 0
    assert conserved_patterns([there, back], directed=False)[0].edges == [("a", "b")]
    mixed = conserved_patterns([back, plain])
    assert mixed[0].edges == [("a", "b")] and "Directions are ignored" in mixed.warnings[0]
    forced = conserved_patterns([back, plain], directed=True)
    assert forced[0].edges == [("b", "a")] and "each counts both ways" in forced.warnings[0]


@pytest.mark.parametrize(
    ("given", "count", "support"),
    [
        *(
            (half, 10, 5)
            for half in (None, 5, "5", 5.0, np.int64(5), 0.5, "0.5", ".5", "0,5", "50%", " 45 % ")
        ),
        *((everything, 3, 3) for everything in (1.0, "1.0", "100%")),
        *((one, 3, 1) for one in (1, "1", "1%")),
        (None, 2, 2),
        (None, 5, 3),
        ("7%", 100, 7),
    ],
)
def test_support_as_a_count_or_a_share(given, count, support):
    assert collection.least_support(ConservedOptions(min_support=given).min_support, count) == support


@pytest.mark.parametrize(
    ("networks", "options", "message"),
    [
        (paths(1), {}, "two or more networks, and there is only"),
        (nx.path_graph("abc"), {}, "two or more networks"),
        ([], {}, "there is none"),
        ([nx.Graph(), 7], {}, "is not a network"),
        (b"nets", {}, "type bytes is not a network"),
        (paths(2), {"orthologs": ""}, "empty text"),
        (iter(nx.Graph, None), {}, "the limit is 5,000"),
        (paths(3), {"min_support": 4}, "only 3 networks. Give 3 or less, or a share such as 4%"),
        *(
            (paths(3), {"min_support": bad}, "Give a number of networks, or a share")
            for bad in (0, -1, 1.5, "200%", "0%", "half", math.nan, math.inf, True, [2])
        ),
        (paths(2), {"top": -1}, "0 for no limit"),
        (paths(2), {"top": 3, "pattern": 4}, "Raise --top"),
        (paths(2), {"directed": "yes"}, "True or False"),
        (paths(2), {"orthologs": {"p": "g", "q": "g"}}, "same kind of identifier"),
        (paths(2), {"orthologs": 5}, "a list of paths, or a mapping"),
        (paths(2), {"orthologs": GROUPS, "ortholog_column": "x"}, "both give the groups"),
        (paths(2), {"ortholog_level": "2759"}, "needs eggNOG"),
        (paths(2), {"transfer": "GO"}, "no node column 'GO'"),
    ],
)
def test_bad_input(networks, options, message):
    with pytest.raises(InputError, match=message):
        conserved_patterns(networks, **options)


@pytest.mark.parametrize(
    ("graphs", "options", "reason"),
    [
        (
            [*paths(2), nx.path_graph("bdac")],
            {"min_support": 3},
            "With --min-support 2, the patterns would have 2 edges",
        ),
        (paths(2), {"min_edges": 10**30}, "Lower --min-edges"),
        ([nx.path_graph("abc"), nx.path_graph("acdb")], {}, "No two networks have an edge in common"),
        ([nx.empty_graph("ab"), nx.empty_graph("ab")], {"extract": True}, "no edge in network 1, network 2"),
    ],
)
def test_an_empty_list_says_why(graphs, options, reason):
    result = conserved_patterns(graphs, **options)
    assert (len(result), result.complete, result.shown, result.to_dict()["patterns"]) == (0, True, None, [])
    assert reason in " ".join(result.warnings) and str(result).startswith("Found no pattern")


def test_no_time_for_the_contraction_is_not_taken_for_no_pattern(monkeypatch):
    monkeypatch.setattr(contraction, "_contract_groups", lambda *_: (1, 0))
    result = conserved_patterns(paths(2), time_limit=0)
    assert (len(result), result.ending) == (0, "time limit") and "before the search began" in result.warnings[
        0
    ]


def test_titles_tell_the_networks_apart():
    graphs = paths(4)
    for graph, name in zip(graphs, ["liver", "liver", "", "network 3"], strict=True):
        graph.name = name
    assert conserved_patterns(iter(graphs))[0].networks == [
        "liver (1)",
        "liver (2)",
        "network 3'",
        "network 3",
    ]


def test_a_pattern_past_the_end_of_the_list_costs_no_answer():
    result = conserved_patterns(paths(2), pattern=5, top=10**30)
    assert result.shown == 1 and "no pattern 5" in result.warnings[0]


def test_the_shown_pattern_keeps_its_proteins_when_others_lose_them(monkeypatch):
    monkeypatch.setattr(pattern_module.Catalogue, "detailed_rows", 0)
    result = conserved_patterns(species(), orthologs=GROUPS, indirect=True, pattern=2, extract=True)
    rows = result.to_dict()["patterns"]
    assert ["occurrences" in row for row in rows] == [False, True]
    assert ["proteins" in row["extraction"]["subgraphs"][0] for row in rows] == [False, True]
    assert "behind 1 of 2 patterns" in result.warnings[-1]


def test_the_proteins_behind_a_giant_pattern_are_not_looked_up_unasked(monkeypatch):
    monkeypatch.setattr(pattern_module, "_MOST_DETAILED_EDGES", 3)
    monkeypatch.setattr(summary, "_MOST_EDGES_TRACED", 3)
    monkeypatch.delattr(links.Linker, "links")
    result = conserved_patterns(species(), orthologs=GROUPS)
    assert "It is in: human, yeast" in str(result) and "occurrences" not in result.to_dict()["patterns"][0]
    assert "behind 1 of 1 pattern" in result.warnings[-1]


def test_the_interactions_of_large_families_count_towards_the_size_of_the_json(monkeypatch, caplog):
    monkeypatch.setattr(description, "_MOST_INTERACTIONS", 18)
    groups = {f"{family}{member}": family for family in "ABCDEF" for member in range(3)}
    graph = nx.Graph((u, v) for u in groups for v in groups if u[0] + v[0] in ("AB", "CD", "EF"))
    rows = conserved_patterns([graph, graph], orthologs=groups, pattern=3).to_dict()["patterns"]
    assert ["occurrences" in row for row in rows] == [True, False, True]
    assert caplog.text.count("after pattern 1,") == 1


def test_links_that_are_forgotten_to_save_memory_are_found_again(monkeypatch):
    def found():
        return conserved_patterns(species(), orthologs=GROUPS, indirect=True)

    expected = found().to_dict()["patterns"]
    monkeypatch.setattr(links, "_MOST_REMEMBERED", 0)
    result = found()
    assert result.to_dict()["patterns"] == expected
    assert all(len(linker._known) == len(linker._onward) == 1 for linker in result._catalogue.linkers)


def test_many_networks_leave_room_for_fewer_frequent_edges(monkeypatch):
    monkeypatch.setattr(contraction, "MOST_MASK_WORDS", 3)
    assert len(conserved_patterns(paths(64))) == 1
    with pytest.raises(InputError, match="frequent edges exceed the limit of 1"):
        conserved_patterns(paths(65))


@pytest.mark.parametrize(("support", "is_warned"), [("50%", True), (1, True), (1.0, False)])
def test_a_support_of_one_network_is_pointed_out(support, is_warned):
    assert ("not conserved" in str(conserved_patterns(paths(2), min_support=support).warnings)) == is_warned


def test_a_set_of_files_is_read_in_the_order_of_their_names(tmp_path):
    names = [f"{letter}.sif" for letter in "abcdefgh"]
    for name in names:
        (tmp_path / name).write_text("A\tpp\tB\n")
    assert conserved_patterns({tmp_path / name for name in names})[0].networks == names


def test_the_cells_of_a_pandas_table_are_not_taken_for_paths():
    pandas = pytest.importorskip("pandas")
    table = pandas.DataFrame({"protein": list(GROUPS), "group": list(GROUPS.values())})
    with pytest.raises(InputError, match="from_pandas_edgelist"):
        conserved_patterns(table)
    for orthologs in (table, table.set_index("protein")["group"]):
        with pytest.raises(InputError, match="groupby"):
            conserved_patterns(species(), orthologs=orthologs)
    assert conserved_patterns(species(), orthologs=table.groupby("protein")["group"].agg(list).to_dict())


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_occurrences_are_the_real_links_behind_every_edge(seed, directed):
    r = random.Random(seed)
    graphs = {str(at): graph for at, graph in enumerate(naive.random_graphs(r, 3, 12, 20, directed))}
    groups = {f"n{node}": r.choice("ABCDEF") for node in range(12)}
    form = tuple if directed else frozenset
    for pattern in conserved_patterns(graphs, orthologs=groups, indirect=True):
        for title in pattern.networks:
            graph, found = graphs[title], pattern.occurrence(title)
            wanted = set(map(form, pattern.edges))
            direct = {form(edge) for edge in graph.edges() if form(map(groups.get, edge)) in wanted}
            wanted -= {form(map(groups.get, edge)) for edge in direct}
            hops = [(u, v, w) for u in graph for v in graph[u] for w in graph[v] if u != w]
            hops = [hop for hop in hops if form(map(groups.get, hop[::2])) in wanted]
            assert set(map(form, found.interactions)) == direct
            assert {form(hop[::2]) for hop in found.indirect} == {form(hop[::2]) for hop in hops}
            for u, via, w in found.indirect:
                assert (len(graph[via]), via) == min(
                    (len(graph[v]), v) for a, v, b in hops if (a, b) == (u, w)
                )


def test_results_can_be_sent_to_another_process():
    graphs = dict(enumerate(annotated().values()))
    found = conserved_patterns(graphs, orthologs=GROUPS, transfer="GO", extract=True, indirect=True)
    for result in (found, steiner_tree(graphs[1], ["ya", "yc"])):
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert found[0].occurrence(1) == found[0].occurrence("1")


def test_one_file_under_two_names_is_not_two_networks(tmp_path):
    """As `A.sif` and `a.sif` are on a Mac."""
    (tmp_path / "one.sif").write_text("A pp B\n")
    (tmp_path / "same.sif").hardlink_to(tmp_path / "one.sif")
    with pytest.raises(InputError, match="named twice"):
        conserved_patterns([tmp_path / "one.sif", tmp_path / "same.sif"])
