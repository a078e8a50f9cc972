import json
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import cytomine
from cytomine.cli.main import main
from cytomine.errors import InputError
from cytomine.files.set_collection import read_sets
from tests.batches.conftest import rows_in

STORED = Path(__file__).with_name("format_1.json")


def test_the_table_is_printed_if_it_has_no_other_place(run):
    status, table, said = run()
    row = rows_in(table)[1]
    assert (status, len(table.splitlines())) == (0, 7)
    assert [row[column] for column in ("name", "description", "listed", "found", "missing", "trees")] == [
        *("S1", "set number 1", "7", "6", "1", "2")
    ]
    assert "ABSENT1" in row["warnings"]
    assert "ABSENT1" not in said
    assert "6 sets of sets.gmt in net.tsv: 6 proven optimal" in said


def test_a_warning_about_the_network_comes_once(run):
    _, table, said = run("--forbid", "NOWHERE")
    assert (said.count("NOWHERE"), table.count("NOWHERE")) == (1, 0)


def test_every_format_can_be_made_from_the_json(run):
    Path("sets.gmt").write_text(Path("sets.gmt").read_text() + "=1+1\t@x\tABSENT2\n")
    outs = [word for kind in ("json", "tsv", "csv", "xlsx") for word in ("--out", f"first.{kind}")]
    _, printed, _ = run("--alternatives", "--permutations", "4", "--json", *outs)
    assert json.loads(printed) == json.loads(Path("first.json").read_text())
    assert cytomine.read_result("first.json").to_dict() == json.loads(printed)
    assert main(["convert", "first.json", *(word.replace("first", "again") for word in outs)]) == 0
    for path in Path().glob("first.*"):
        assert path.read_bytes() == path.with_stem("again").read_bytes()
    assert run()[1].splitlines()[-1].startswith("'=1+1\t'@x\t")
    assert Path("first.csv").read_text().splitlines()[-1].startswith("'=1+1,'@x,1,0,1,error,,")
    header, *cells = CalamineWorkbook.from_path("first.xlsx").get_sheet_by_name("Sets").to_python()
    assert header == list(rows_in(Path("first.tsv").read_text())[0])
    assert cells[-1][:6] == ["=1+1", "@x", 1, 0, 1, "error"]


@pytest.mark.parametrize("out", ["table.html", "table.sif", "table", "net.tsv", "nowhere/table.tsv"])
def test_a_destination_that_makes_no_sense_is_refused_before_the_work(run, out):
    status, _, said = run("--out", out, sets="unread.gmt")
    assert status == 2
    assert out in said


def test_a_stored_batch_keeps_opening(tmp_path):
    batch = cytomine.read_result(STORED)
    assert [(row["status"], row["essential"]) for row in batch.rows] == [("optimal", ["B"]), ("error", None)]
    assert batch.trees["near"].essential == {"A": True, "B": True, "C": True}
    with pytest.raises(InputError, match="A batch is a table"):
        cytomine.write_result(batch, tmp_path / "batch.svg")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda one: one.update(status="fine"), r"sets\[0\].status has a value"),
        (lambda one: one.pop("essential"), "without its essential"),
        (lambda one: one.update(connectors=None), "without its connectors"),
        (lambda one: one.update(tree=None), "contradict"),
        (lambda one: one.update(name="lost"), "lists a set twice"),
        (lambda one: one["tree"].pop("nodes"), r"sets\[0\].tree lacks the field 'nodes'"),
    ],
)
def test_damage_is_named(tmp_path, damage, message):
    document = json.loads(STORED.read_text())
    damage(document["sets"][0])
    (tmp_path / "edited.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"edited.json is damaged: .*{message}"):
        cytomine.read_result(tmp_path / "edited.json").to_dict()


def test_bad_lines_get_rows_and_stop_neither_command(run):
    lines = ["S\tna\tGEN1\tGEN30", "bare", "\tna\tGEN1\tGEN2", "S\tna\tGEN2\tGEN40", "S\t", "T na GEN1 GEN2"]
    Path("sets.gmt").write_text("\n".join(lines))
    status, table, _ = run()
    rows = rows_in(table)
    assert status == 0
    assert [row["name"] for row in rows if row["status"] == "optimal"] == ["S", "S (2)"]
    assert "line 3: this set has no name" in rows[2]["error"]
    assert all("has no genes" in rows[at]["error"] for at in (1, 4, 5))
    assert cytomine.steiner_tree("net.tsv", "sets.gmt#4").objective == float(rows[3]["objective"])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("sets.txt", "up\tna\tTP53\tATM\ndown\tna\tEGFR\tKRAS\tBRAF\n"),
        ("sets.gmx", "up\tdown\nfirst\tna\nTP53\tEGFR\nATM\tKRAS\n\tBRAF\n"),
        ("columns.csv", "up;down\r\nTP53;EGFR\r\nATM;KRAS\r\n;BRAF\r\n;\r\n"),
        ("title.gmt", "My sets\nup\tna\tTP53\tATM\ndown\tna\tEGFR\tKRAS\tBRAF\n"),
        ("header.gmt", "name\tdescription\tgenes\nup\tna\tTP53\tATM\ndown\tna\tEGFR\tKRAS\tBRAF\n"),
        ("header.csv", "Set,URL,Gene1,Gene2,Gene3\nup,na,TP53,ATM,\ndown,na,EGFR,KRAS,BRAF\n"),
        ("cells.gmt", "up\tna\tTP53;ATM\ndown\tna\tEGFR, KRAS, BRAF\n"),
        ("columns.gmt", "up\tdown\t\nTP53\tEGFR\t\nATM\tKRAS\t\n\tBRAF\n"),
        ("from_r.csv", '"","up","down"\n"1","TP53","EGFR"\n"2","ATM","KRAS"\n"3",NA,"BRAF"\n'),
        ("long.csv", "gene,set\nTP53,up\nEGFR,down\nATM,up\nKRAS,down\nBRAF,down\n"),
    ],
)
def test_sets_may_be_lines_columns_or_pairs(tmp_path, name, text):
    (tmp_path / name).write_text(text, newline="")
    sets = {one.name: one.genes.names for one in read_sets(tmp_path / name).sets}
    assert sets == {"up": ["TP53", "ATM"], "down": ["EGFR", "KRAS", "BRAF"]}


@pytest.mark.parametrize(
    ("name", "text", "genes", "warning"),
    [
        ("mouse.gmx", "up\tdown\nAtm\tEgfr\nMyc\tKras\n", "Atm Myc", ""),
        ("entrez.gmx", "up\tdown\n7157\t1956\n472\t3845\n", "7157 472", ""),
        (
            "mouse.csv",
            "Liver,Brain,Lung,Skin\nAtm,Egfr,Apc,Fos\nMyc,Kras,Bax,Jun\n",
            "Atm Myc",
            "each column",
        ),
        ("wide.gmt", "a_1\tb_1\tc_1\nTP53\tEGFR\tAPC\nATM\tKRAS\tMYC\n", "TP53 ATM", "each column"),
        ("fly.gmt", "Wnt\tKEGG\twg\tarm\nNotch\tKEGG\tN\tDl\nHippo\tKEGG\thpo\twts\n", "wg arm", ""),
        ("bare.gmt", "up\tENSG01\tENSG02\tENSG03\n", "ENSG01 ENSG02 ENSG03", "taken as a gene"),
        ("bare.gmt", "up\t7157\t472\t11200\ndown\t1956\t673\n", "472 11200", "taken as GMT's description"),
    ],
)
def test_no_gene_is_dropped_in_silence(tmp_path, name, text, genes, warning):
    (tmp_path / name).write_text(text)
    collection = read_sets(tmp_path / name)
    assert collection.sets[0].genes.names == genes.split()
    assert [warning in one for one in collection.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("network.gmt", "TP53\tpp\tATM\nEGFR\tpp\tKRAS\n"),
        ("entrez.csv", "up,down,both,none\n7157,1956,324,5\n472,3845,8312,6\n"),
        ("remarks.csv", "up,down,both,remarks\nTP53,EGFR,APC,\nATM,KRAS,MYC,ok\n"),
        ("capitals.csv", "UP,DOWN\nTP53,EGFR\nATM,KRAS\n"),
    ],
)
def test_a_table_in_doubt_is_refused(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=r"the words group and gene.*\.gmx"):
        read_sets(tmp_path / name)


def test_each_command_points_to_the_other(run, capsys):
    assert main(["steiner", "net.tsv", "--terminals", "sets.gmt"]) == 2
    assert "cytomine batch with --sets" in capsys.readouterr().err
    Path("list.txt").write_text("GEN1\nGEN2\n")
    assert "cytomine steiner --terminals" in run(sets="list.txt")[2]
    assert "is a network" in run(sets="net.tsv")[2]


def test_a_network_in_cytoscape_is_only_read(files, bench, capsys):
    edges = [line.split()[:2] for line in Path("net.tsv").read_text().splitlines()[1:]]
    suid = bench.load(edges, title="net", select=["GEN0"])
    assert main(["batch", "--sets", "sets.gmt", "--url", bench.url, "--workers", "1"]) == 0
    objectives = [float(row["objective"]) for row in rows_in(capsys.readouterr().out)]
    assert objectives == [row["objective"] for row in cytomine.steiner_batch("net.tsv", "sets.gmt").rows]
    after = cytomine.Cytoscape(bench.url).pull_all()
    assert [network.suid for network in after] == [suid]
    assert not any(column.startswith("cytomine") for column in after[0].node_columns)
