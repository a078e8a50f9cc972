"""Alias tables, in the layouts of STRING, HGNC, BioMart, NCBI and UniProt."""

import pickle
import random

import networkx as nx
import pandas
import pytest

from cytomine import Cytoscape, InputError, active_module, conserved_patterns, steiner_tree

SYMBOLS = ["TP53", "MDM2", "NA"]
STRING = ["9606.ENSP00000000001", "9606.ENSP00000000002", "9606.ENSP00000000003"]
ENSEMBL = ["ENSG00000000011", "ENSG00000000012", "ENSG00000000013"]
ENTREZ = ["7157", "4193", "99"]
UNIPROT = ["P04637", "Q00987", "Q99999"]


def table(header, template):
    columns = zip(SYMBOLS, STRING, ENSEMBL, ENTREZ, UNIPROT, strict=True)
    rows = (
        template.format(symbol=s, string=p, bare=p[5:], gene=g, entrez=e, uniprot=u)
        for s, p, g, e, u in columns
    )
    return "\n".join([*filter(None, [header]), *rows]) + "\n"


INFO = table(
    "#string_protein_id\tpreferred_name\tprotein_size\tannotation", "{string}\t{symbol}\t393\tA protein"
)
LONG = (
    "{string}\t{symbol}\tEnsembl_HGNC_symbol\n{string}\t{gene}\tEnsembl_gene\n{string}\t{uniprot}\tUniProt_AC\n"
    "{string}\t{entrez}\tKEGG_GENEID\n{string}\t7157\tEnsembl_HGNC_omim_id\n{string}\tTP53\tKEGG_NAME_SYNONYM"
)
ALIASES = table("#string_protein_id\talias\tsource", LONG)
OLD_ALIASES = table("## string_protein_id ## alias ## source ##", LONG.replace("_symbol", " BioMart_HUGO"))
HGNC = table(
    "hgnc_id\tsymbol\tname\talias_symbol\tdate_modified\tentrez_id\tensembl_gene_id\tuniprot_ids\tomim_id",
    'HGNC:{entrez}1\t{symbol}\ta long name\t"p{entrez}|PAP"\t2021-09-02\t{entrez}\t{gene}\t{uniprot}\t7157',
)
GENE_INFO = table(
    "#tax_id\tGeneID\tSymbol\tLocusTag\tSynonyms\tdbXrefs\tchromosome",
    "9606\t{entrez}\t{symbol}\t-\tp{entrez}|PAP\tMIM:99|HGNC:HGNC:{entrez}1|Ensembl:{gene}\t17",
)
BIOMART = table(
    "Gene stable ID version,Protein stable ID,Gene name", "{gene}.4,{bare},{symbol}\n{gene}.4,,{symbol}"
)
UNIPROT_TABLE = table("Entry\tGene Names\tLength", "{uniprot}\t{symbol} p{entrez}\t393")


@pytest.fixture
def save(tmp_path):
    def write(text, name="aliases.txt"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def labels(tree):
    return {node["name"]: node["label"] for node in tree.to_dict()["nodes"]}


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (INFO, [STRING]),
        (INFO, [[name[5:] for name in STRING]]),
        (ALIASES, [STRING, ENSEMBL, ENTREZ, UNIPROT]),
        (OLD_ALIASES, [STRING, ENSEMBL]),
        (HGNC, [ENSEMBL, ENTREZ, UNIPROT]),
        (GENE_INFO, [ENSEMBL, ENTREZ]),
        (BIOMART, [ENSEMBL, STRING]),
        (UNIPROT_TABLE, [UNIPROT]),
        (table("", "{gene}\t{symbol}"), [ENSEMBL]),
        (table("", "{symbol},{entrez}.0"), [ENTREZ]),
        (table("alias;id", "{symbol};{uniprot}"), [UNIPROT]),
    ],
    ids=lambda value: str(value)[:12],
)
def test_each_kind_of_name_finds_each_other_kind(save, text, kinds):
    for names in (SYMBOLS, *kinds):
        for given in (SYMBOLS, *kinds):
            tree = steiner_tree(nx.path_graph(names), given[::2], aliases=save(text))
            assert labels(tree) == dict(zip(names, SYMBOLS, strict=True))
            assert (tree.connectors, tree.parameters["aliases"]) == ([names[1]], ["aliases.txt"])


def test_symbols_work_for_roots_forbidden_nodes_tables_and_groups(save):
    graph, aliases = nx.cycle_graph(STRING), save(INFO)
    scores = save("gene,s\nTP53,1\nmdm2,2\nNA,-4\n", "scores.csv")
    best = active_module(graph, score="s", node_table=scores, root="NA", forbid="MDM2", aliases=aliases)
    assert (best.objective, best.warnings) == (-3, ())
    tree = steiner_tree(graph, "TP53 NA", catalogue={"pair": "TP53,NA"}, aliases=aliases)
    assert tree.to_dict()["complexes"][0]["name"] == "pair"
    assert labels(pickle.loads(pickle.dumps(tree))) == labels(tree)


def test_a_table_of_versioned_ids_chooses_on_a_network_of_symbols(save):
    results = save(f",padj\n{ENSEMBL[0]}.7,0.01\n{ENSEMBL[1]}.1,0.5\n{ENSEMBL[2]}.2,0.02\n", "results.csv")
    tree = steiner_tree(nx.path_graph(SYMBOLS), results, cutoff=0.05, aliases=save(HGNC))
    assert tree.connectors == ["MDM2"] and "Version suffixes" in tree.warnings[0]


def test_an_answer_in_cytoscape_is_labelled_with_the_symbols(save, bench):
    bench.load([STRING[:2], STRING[1:]], title="links")
    desktop = Cytoscape(bench.url)
    painted = desktop.annotate(steiner_tree(desktop.pull(), "TP53,NA", aliases=save(INFO)))
    columns = desktop.pull(painted.subnetwork_suid).node_columns
    assert sorted(SYMBOLS) in [sorted(map(str, column)) for column in columns.values()]


def test_without_a_header_symbols_are_told_from_classes_and_synonyms(save):
    rows = (f"ORF\tYAL{n:03}W\tABC{n}\tOLD{n}|ABC{n + 1}\n" for n in range(1, 60))
    graph = nx.path_graph(["YAL001W", "YAL002W", "YAL003W"])
    tree = steiner_tree(graph, ["OLD1", "ABC3"], aliases=save("".join(rows)))
    assert sorted(node["label"] for node in tree.to_dict()["nodes"]) == ["ABC1", "ABC2", "ABC3"]


def test_a_gene_may_fill_many_rows(save):
    rows = (f"ENSG{n % 2:011},ENST{n:011},ABC{n % 2}\n" for n in range(60))
    aliases = save("Gene stable ID,Transcript stable ID,Gene name\n" + "".join(rows))
    assert steiner_tree(nx.path_graph(["ABC0", "ABC1"]), "ENSG00000000001", aliases=aliases).nodes == ["ABC1"]


def test_a_bar_may_be_part_of_an_identifier(save):
    aliases = save("TR1|c0_g1\tABC1\nTR1|c0_g2\tABC2\nTR2|c0_g1\tABC3\n")
    graph = nx.path_graph(["ABC1", "ABC2", "ABC3"])
    assert set(steiner_tree(graph, ["TR1|c0_g2", "TR2|c0_g1"], aliases=aliases).nodes) == {"ABC2", "ABC3"}


def test_a_second_table_builds_on_the_first(save):
    aliases = [save(INFO), pandas.DataFrame({"symbol": SYMBOLS, "entrez": list(map(int, ENTREZ))})]
    assert steiner_tree(nx.path_graph(STRING), [7157, 99], aliases=aliases).connectors == [STRING[1]]


@pytest.mark.parametrize(
    ("text", "names", "said"),
    [
        (HGNC, ENSEMBL, "PAP (MDM2 or NA or TP53)"),
        (HGNC, ENSEMBL[:1], "PAP (MDM2 or NA or TP53)"),
        ("P04637\tTP53\nQ00987\tPAP\nQ99999\tPAP\n", UNIPROT, "PAP (Q00987 or Q99999)"),
    ],
)
def test_an_alias_of_several_genes_is_not_certain(save, text, names, said):
    tree = steiner_tree(nx.path_graph(names), "TP53,PAP", aliases=save(text))
    assert tree.nodes == names[:1] and said in tree.warnings[0]


def test_a_symbol_is_never_another_genes_synonym(save):
    tree = steiner_tree(nx.path_graph(STRING[1:]), "TP53,MDM2", aliases=save(ALIASES))
    assert tree.nodes == [STRING[1]] and tree.warnings[0].endswith("not in the network: TP53.")


def test_a_row_by_a_synonym_yields_to_one_by_the_symbol(save):
    scores = save("gene,s\np7157,9\nTP53,1\np4193,2\n", "scores.csv")
    best = active_module(nx.path_graph(ENSEMBL[:2]), score="s", node_table=scores, aliases=save(HGNC))
    assert best.objective == 3


def test_a_node_under_a_former_symbol_is_found(save):
    tree = steiner_tree(nx.path_graph(["TP53", "NA", "p4193"]), ENSEMBL[:2], aliases=save(HGNC))
    assert tree.connectors == ["NA"]


def test_orthologs_are_found_by_aliases(save):
    mouse = save("10090.ENSMUSP00000000001\tTrp53\n10090.ENSMUSP00000000002\tMdm2\n", "mouse.txt")
    graphs = [nx.path_graph(STRING), nx.path_graph(["Trp53", "Mdm2"])]
    groups = {"TP53": "a", "MDM2": "b", "ENSMUSP00000000001": "a", "ENSMUSP00000000002": "b"}
    found = conserved_patterns(graphs, orthologs=groups, aliases=[save(INFO), mouse])
    assert [pattern.edges for pattern in found] == [[("a", "b")]]
    assert found.parameters["aliases"] == ["aliases.txt", "mouse.txt"]


@pytest.mark.parametrize(
    ("text", "message"),
    [(INFO, r"No name in aliases.txt.*9606.ENSP.*P04637"), ("TP53\nMDM2\n", "two columns of names")],
)
def test_unusable_aliases(save, text, message):
    with pytest.raises(InputError, match=message):
        steiner_tree(nx.path_graph(UNIPROT), "TP53", aliases=save(text))


def test_damaged_tables_give_a_tree_or_an_input_error(save):
    generator, outcomes = random.Random(5), set()
    for _ in range(300):
        text = generator.choice([INFO, ALIASES, OLD_ALIASES, HGNC, GENE_INFO, BIOMART, UNIPROT_TABLE])
        for _ in range(generator.randint(1, 5)):
            at = generator.randint(0, len(text))
            text = text[:at] + generator.choice('\n\t,;|" #-²') + text[at + generator.choice([0, 1, 9, 99]) :]
        try:
            outcomes.add(steiner_tree(nx.path_graph(SYMBOLS), ENSEMBL, aliases=save(text)).status)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"optimal", "refused"}
