import gzip
import json
import pickle
import random
from pathlib import Path

import networkx as nx
import pytest

import cytomine
from cytomine import InputError, read_result
from tests.results.examples import EXTENSIONS, KINDS, example, saved

STORED = sorted(Path(__file__).with_name("format_1").glob("*.json"))
OF_A_TREE = [
    *("nodes", "names", "roles", "scores", "connectors", "edges", "induced_edges", "arcs", "degrees"),
    *("neighbours", "neighbour_edges", "reductions", "status", "objective", "bound", "gap", "ending", "risk"),
    *("fit", "rank", "interrupted", "matched_columns", "essential"),
]
OF_AN_OMISSION = ["is_essential", "loss", "least_loss", "adds", "drops", "stand_ins"]
OF_SIGNIFICANCE = ["p_value", "permutations", "cost", "random_costs", "as_good", "unproven", "frequency"]
OF_PATTERNS = [
    *("pattern_count", "complete", "ending", "suggested_support", "sharing", "suggestions", "parameters"),
    *("warnings", "interrupted"),
]


def fields(value, names):
    return {name: getattr(value, name) for name in names}


def view(result):
    """Every public attribute."""
    if isinstance(result, cytomine.Patterns):
        return fields(result, OF_PATTERNS), [
            (
                fields(pattern, ["id", "nodes", "edges", "support", "networks", "similar_to"]),
                round(pattern.log10_p, 3),
                [pattern.occurrence(network) for network in pattern.networks],
                dict(pattern.to_networkx().nodes(data=True)),
            )
            for pattern in result
        ]
    return (
        fields(result, OF_A_TREE),
        list(result.to_networkx().edges),
        {k: (view(tree), tree.parameters, tree.to_dict()["nodes"]) for k, tree in result.curve.items()},
        list(map(view, result.modules)),
        {key: fields(one, OF_AN_OMISSION) for key, one in (result.without or {}).items()},
        [(view(tree), tree.parameters.get("k"), tree.warnings) for tree in result.next_best or ()],
        result.significance and fields(result.significance, OF_SIGNIFICANCE),
        [(g.name, g.kind, g.source, g.terminals, g.tree and view(g.tree)) for g in result.groups],
        [fields(one, ["name", "id", "size", "in_tree", "terminals"]) for one in result.complexes or ()],
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_reads_back_the_same_and_gives_the_same_files(kind, tmp_path):
    result = example(kind)
    back = read_result(saved(result, tmp_path, "json"))
    assert (type(back), back.to_dict(), view(back)) == (type(result), result.to_dict(), view(result))
    assert (str(back), repr(back), back._repr_html_()) == (str(result), repr(result), result._repr_html_())
    assert pickle.loads(pickle.dumps(back)).to_dict() == result.to_dict()
    for extension in EXTENSIONS:
        assert saved(back, tmp_path, extension, "again").read_bytes() == (
            saved(result, tmp_path, extension).read_bytes()
        )


def holds(new, old):
    """Whether all of the old is still there."""
    if isinstance(old, dict):
        return all(field in new and holds(new[field], value) for field, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_results_of_format_1_keep_opening(path, tmp_path):
    result = read_result(path)
    assert holds(result.to_dict(), json.loads(path.read_bytes())) and str(result)
    assert all(saved(result, tmp_path, extension).stat().st_size for extension in EXTENSIONS)


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda t: gzip.compress(t.encode()),
    ],
    ids=["UTF-16", "a byte order mark", "gzip"],
)
def test_resaved_json_with_unknown_fields_opens(encode, tmp_path):
    answer = example("modules").to_dict()
    edited = answer | {"remark": [1], "nodes": [node | {"colour": {}} for node in answer["nodes"]]}
    (tmp_path / "edited").write_bytes(
        encode(json.dumps(edited, indent=1, sort_keys=True).replace("\n", "\r\n"))
    )
    assert read_result(tmp_path / "edited").to_dict() == answer


def test_a_result_without_a_version_or_a_size_opens(tmp_path):
    answer = example("directed").to_dict()
    del answer["version"], answer["network_size"]
    (tmp_path / "early.json").write_text(json.dumps(answer))
    assert read_result(tmp_path / "early.json").to_dict() == answer | {"version": None}


def test_a_count_beyond_64_bits_reads_back(tmp_path):
    found = cytomine.conserved_patterns([nx.path_graph(2), nx.path_graph(3)], top=10**30)
    assert read_result(saved(found, tmp_path, "json")).parameters["top"] == 10**30


def test_keys_that_are_not_text_come_back_as_names_unless_those_repeat(tmp_path):
    tree = cytomine.steiner_tree(nx.path_graph(3), [0, 2])
    assert read_result(saved(tree, tmp_path, "json")).nodes == ["0", "1", "2"]
    tree = cytomine.steiner_tree(nx.path_graph([0, "1", 1, 2]), [0, 2])
    assert read_result(saved(tree, tmp_path, "json")).edges == tree.edges


def test_a_tree_from_cytoscape_keeps_its_suids_and_can_be_painted_alone(standin, standin_bench, tmp_path):
    desktop = cytomine.Cytoscape(standin.url)
    (suid,) = desktop.annotate(example("twins")).network_suids
    tree = cytomine.steiner_tree(
        desktop.pull(suid), ["B", "F"], confidence="trust", induced=True, alternatives=True
    )
    back = read_result(saved(tree, tmp_path, "json"))
    assert (back.nodes, back.edges, back.to_dict()) == (tree.nodes, tree.edges, tree.to_dict())
    (alone,) = desktop.annotate(back, name="again").network_suids
    assert (back.essential, back.next_best[0].nodes) == (tree.essential, tree.next_best[0].nodes)
    assert alone != suid and sorted(desktop.pull(alone).names) == sorted([*tree.names, "G"])


@pytest.mark.parametrize("kind", ["steiner", "directed", "modules", "examined directed"])
def test_every_extra_of_a_stored_tree_can_be_painted(kind, standin, tmp_path):
    desktop = cytomine.Cytoscape(standin.url)
    marks = []
    for tree in (example(kind), read_result(saved(example(kind), tmp_path, "json"))):
        shown = desktop.pull(desktop.annotate(tree, name="run").subnetwork_suid)
        marks.append(
            (dict(zip(shown.names, shown.node_columns["cytomine::run role"], strict=True)), shown.edge_count)
        )
    assert marks[0] == marks[1]


@pytest.mark.parametrize("kind", ["conserved", "no pattern"])
def test_stored_patterns_are_not_painted(kind, standin, standin_bench, tmp_path):
    with pytest.raises(InputError, match=r"lack their networks.*\.cx2"):
        cytomine.Cytoscape(standin.url).annotate(read_result(saved(example(kind), tmp_path, "json")))
    assert standin_bench.get("networks") == []


def test_proteins_that_the_json_left_out_are_missed_aloud(tmp_path):
    answer = example("conserved").to_dict()
    del answer["patterns"][1]["occurrences"]
    (tmp_path / "cut.json").write_text(json.dumps(answer))
    with pytest.raises(InputError, match="again with --pattern 2"):
        read_result(tmp_path / "cut.json")[1].occurrence("worm")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda text: "", "is not JSON"),
        (lambda text: "name\trole\nA\troot\n", "is not JSON"),
        (lambda text: text[:500], "breaks off"),
        (lambda text: "[" * 100_000, "is not JSON"),
        (lambda text: '[{"CXVersion": "2.0"}]', "not the result of"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "format 2.*Update cytomine"),
        (lambda text: text.replace('"steiner"', '"flow"'), "'flow'.*Update cytomine"),
        (lambda text: text.replace('"connector"', '"hub"'), r"nodes\[1\].role has a value"),
        (lambda text: text.replace('"status"', '"state"'), "lacks the field 'status'"),
        (lambda text: text.replace('"risk": null', '"risk": NaN'), "risk has a value"),
        (lambda text: text.replace('"source": "B"', '"source": "Z"'), "an edge from 'Z'"),
    ],
)
def test_other_files_are_refused_with_the_cause(edit, message, tmp_path):
    (tmp_path / "bad.json").write_text(edit(json.dumps(example("steiner").to_dict())))
    with pytest.raises(InputError, match=message):
        read_result(tmp_path / "bad.json")


ODD = [None, True, 0, -1, 1, 2, 0.5, 1e199, 10**30, "", "A", "OGA", "root", "optimal", [], {}, [[]], ["A"]]


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def mutated(text, generator):
    answer = json.loads(text)
    for _ in range(generator.choice([1, 1, 2])):
        spots = list(places(answer))
        (owner, key), (other, other_key) = generator.choices(spots, k=2)
        action = generator.randrange(4)
        if action == 0:
            del owner[key]
        elif action == 1 and isinstance(owner, list):
            owner.append(owner[key])
        else:
            owner[key] = json.loads(json.dumps(generator.choice([*ODD, *[other[other_key]] * 4])))
    return json.dumps(answer)


def check_mutants(path, seed, count, folder, extensions):
    generator, text, opened = random.Random(seed), path.read_text("utf-8"), 0
    for _ in range(count):
        (folder / "mutant.json").write_text(mutated(text, generator))
        try:
            result = read_result(folder / "mutant.json")
        except InputError:
            continue
        opened += 1
        assert str(result) and repr(result)
        assert read_result(saved(result, folder, "json")).to_dict() == result.to_dict()
        for extension in extensions(generator):
            saved(result, folder, extension)
    return opened


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_damaged_result_is_refused_or_works(path, tmp_path):
    assert 0 < check_mutants(path, 1, 60, tmp_path, lambda generator: [generator.choice(EXTENSIONS)]) < 60


def test_a_tree_within_a_result_is_saved_and_read_back_on_its_own(tmp_path):
    local = [group.tree for group in example("steiner").groups if group.tree]
    assert local
    for tree in (*local, example("modules").modules[1], next(iter(example("curve").curve.values()))):
        assert read_result(saved(tree, tmp_path, "json")).to_dict() == tree.to_dict()
        assert tree.names[0] in saved(tree, tmp_path, "html").read_text(encoding="utf-8")


def test_a_picture_in_another_format_is_refused_with_the_way_to_one(tmp_path):
    with pytest.raises(InputError, match=r"save \.svg and export"):
        cytomine.write_result(example("curve"), tmp_path / "tree.PNG")
