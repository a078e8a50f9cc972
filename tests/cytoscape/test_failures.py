"""A failure at any request leaves the session as it was, or says what is left."""

import _thread
import pickle
import signal
import threading
from itertools import product

import networkx
import pytest

from cytomine import Cytoscape, CytoscapeError, conserved_patterns, steiner_tree
from cytomine.cytoscape import annotate_patterns
from cytomine.cytoscape.client import Client
from tests.cytoscape.examples import EDGES, path_through, run, tree_of
from tests.cytoscape.species import cells, load_species, mine, paint
from tests.cytoscape.test_upload import file_tree
from tests.standin.routing import Answer, uncaught
from tests.standin.server import HANG_UP


def refuse(serve):
    return uncaught("out of memory").answer


def lose_the_reply(serve):
    serve()
    return HANG_UP


def contents(session):
    """The session as a value, read directly: over HTTP it would take longer than the run."""
    return {
        "current": session.current.suid,
        "styles": pickle.loads(pickle.dumps(session.styles)),
        **{
            suid: (
                network.view.style.title,
                [(sorted(table.columns), table.rows()) for table in network.tables.values()],
            )
            for suid, network in session.networks.items()
        },
    }


def prepare(bench, scenario):
    suid = bench.load(EDGES, select=["A", "B"])
    bench.wear(suid, {"title": "mine"})
    if scenario == "rerun":
        run(bench, suid, "Y")
    return file_tree() if scenario == "file" else path_through(bench, suid, "X")


def fail_at(standin, position, fault, lasting=False):
    standin.calls.clear()

    def intercept(call, serve):
        due = len(standin.calls) >= position if lasting else len(standin.calls) == position
        return fault(serve) if due else serve()

    standin.intercept = intercept


def attempts(standin, tree):
    """Each request of a run that succeeds, by its position, with the session put back for each."""
    start = pickle.dumps(standin.session.__dict__ | {"suids": None})
    standin.calls.clear()
    Cytoscape(standin.url).annotate(tree)
    for position, call in enumerate(list(standin.calls), 1):
        standin.session.__dict__ |= pickle.loads(start) | {"suids": standin.session.suids}
        yield position, call


def survivors(standin, result, fault, fewest_rollbacks):
    """Fail each request in turn. A run that fails leaves nothing; the others are yielded."""
    before, rolled_back = contents(standin.session), 0
    for position, call in attempts(standin, result):
        fail_at(standin, position, fault)
        try:
            annotation = Cytoscape(standin.url).annotate(result)
        except CytoscapeError as error:
            assert contents(standin.session) == before, call
            assert "may be left" not in str(error)
            rolled_back += "as it was" in str(error)
        else:
            assert annotation.warnings or call.path[-1] == "get attribute", call
            yield annotation
    assert rolled_back > fewest_rollbacks


@pytest.mark.parametrize(
    ("scenario", "fault"), list(product(["first", "rerun", "file"], [refuse, lose_the_reply]))
)
def test_one_failure_at_each_request(standin, standin_bench, no_sockets, scenario, fault):
    tree = prepare(standin_bench, scenario)
    for annotation in survivors(standin, tree, fault, fewest_rollbacks=30):
        assert standin_bench.roles(annotation.network_suid)["X"] == "connector"


def test_one_failure_at_each_request_keeps_the_earlier_verdicts(standin, standin_bench, no_sockets):
    tree, desktop = prepare(standin_bench, "first"), Cytoscape(standin.url)
    examined = steiner_tree(tree._network, alternatives=True, permutations=3, workers=1)
    desktop.annotate(examined)
    for annotation in survivors(standin, examined, lose_the_reply, fewest_rollbacks=50):
        assert "cytomine::steiner verdict" in standin_bench.column_types(annotation.network_suid, "node")


def prepare_patterns(bench, scenario):
    """A result, in a session that has all that the scenario must put back."""
    suids, desktop = load_species(bench), Cytoscape(bench.url)
    bench.wear(suids["fly"], {"title": "mine"})
    if scenario == "over a tree, with a graph":
        desktop.annotate(tree_of(desktop.pull("fly"), [0]), name="conserved")
        return conserved_patterns([desktop.pull("fly"), networkx.Graph([("fB", "fC")])])
    paint(bench, ["fly", "human"], name="conserved" if scenario == "rerun" else "steiner")
    body = {"source": f"SUID:{suids['fly']}", "nodeList": "fB"}  # It wears the earlier highlight too.
    bench.send("POST", "commands", "network", "create", body=body)
    return mine(bench, ["yeast", "fly"]) if scenario == "rerun" else tree_of(desktop.pull("fly"), [2])


@pytest.mark.parametrize("scenario", ["rerun", "over a tree, with a graph", "under a tree"])
@pytest.mark.parametrize("fault", [refuse, lose_the_reply])
def test_one_failure_at_each_request_of_patterns(
    standin, standin_bench, no_sockets, monkeypatch, scenario, fault
):
    result = prepare_patterns(standin_bench, scenario)
    if result.analysis == "conserved":  # Every attempt would lay out the same figure.
        figure = annotate_patterns.draw(result._catalogue, result.shown - 1)
        monkeypatch.setattr(annotate_patterns, "draw", lambda *_: figure)
    for annotation in survivors(standin, result, fault, fewest_rollbacks=60):
        assert all(standin_bench.roles(suid, result.analysis) for suid in annotation.network_suids)


def test_cytoscape_gone_amid_many_networks_gives_a_short_remedy(standin, standin_bench):
    load_species(standin_bench, {f"cell {number}": [("xA", "xB")] for number in range(12)})
    result, gone = mine(standin_bench), []

    def intercept(call, serve):
        gone.append((call.method, call.path) == ("POST", ("networks",)))
        return HANG_UP if any(gone) else serve()

    standin.intercept = intercept
    with pytest.raises(
        CytoscapeError, match=r"'cytomine::conserved ' from 'cell 11', .* and 4 more"
    ) as caught:
        Cytoscape(standin.url).annotate(result)
    assert len(str(caught.value)) < 800


@pytest.mark.parametrize("kind", ["node", "edge"])
def test_a_list_that_is_dropped_silently_is_noticed(standin, standin_bench, kind):
    suids = load_species(standin_bench)
    result, before = mine(standin_bench), contents(standin.session)

    def drop(call, serve):
        if call.method == "PUT" and call.path[1:] == (str(suids["human"]), "tables", f"default{kind}"):
            del call.body["data"][0]["cytomine::conserved patterns"]
        return serve()

    standin.intercept = drop
    with pytest.raises(CytoscapeError, match=f"did not keep.*{kind} column 'cytomine::conserved patterns'"):
        Cytoscape(standin.url).annotate(result)
    assert contents(standin.session) == before


def test_a_figure_that_is_loaded_in_part_is_noticed(standin, standin_bench):
    suids = load_species(standin_bench)
    result = mine(standin_bench)

    def drop(call, serve):
        if (call.method, call.path) == ("POST", ("networks",)):
            call.body["elements"]["edges"].pop()
        return serve()

    standin.intercept = drop
    with pytest.raises(CytoscapeError, match=r"only part of 'conserved - pattern 1'.*as it was"):
        Cytoscape(standin.url).annotate(result)
    assert (standin_bench.get("networks"), cells(standin_bench, suids["fly"], "role")) == (
        [*suids.values()],
        {},
    )


def test_cytoscape_gone_from_each_request_on(standin, standin_bench, no_sockets):
    tree = prepare(standin_bench, "first")
    before = contents(standin.session)
    for position, call in attempts(standin, tree):
        fail_at(standin, position, lambda serve: HANG_UP, lasting=True)
        try:
            assert Cytoscape(standin.url).annotate(tree).warnings, call
        except CytoscapeError as error:
            after = contents(standin.session)
            assert after == before or "that start with 'cytomine::steiner '" in str(error), call
            assert all(
                repr(title) in str(error) for title in after["styles"].keys() - before["styles"].keys()
            )
            assert after.keys() == before.keys() or "'test - steiner'" in str(error), call


@pytest.fixture
def ctrl_c():
    """Python's own handler, which a test run that was started in the background does not have."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def test_ctrl_c_waits_for_the_request_under_way_and_undoes_it(standin, standin_bench, monkeypatch, ctrl_c):
    tree = prepare(standin_bench, "rerun")
    before, settling, settle = contents(standin.session), threading.Event(), Client.settle
    monkeypatch.setattr(Client, "settle", lambda client: (settling.set(), settle(client)))

    def interrupt(call, serve):
        if call.path == ("commands", "network", "create"):
            _thread.interrupt_main()
            settling.wait(30)
        return serve()

    standin.intercept = interrupt
    with pytest.raises(KeyboardInterrupt, match="as it was"):
        Cytoscape(standin.url).annotate(tree)
    assert settling.is_set()
    assert contents(standin.session) == before


def test_a_connection_that_drops_midway(standin, standin_bench):
    tree = prepare(standin_bench, "rerun")
    before = contents(standin.session)
    standin.intercept = lambda call, serve: lose_the_reply(serve) if call.path[-1] == "create" else serve()
    with pytest.raises(CytoscapeError, match=r"stopped answering.*as it was"):
        Cytoscape(standin.url).annotate(tree)
    assert contents(standin.session) == before


def test_a_write_that_is_dropped_silently_is_noticed(standin, standin_bench):
    tree = prepare(standin_bench, "first")
    before = contents(standin.session)
    standin.intercept = lambda call, serve: Answer(200) if call.path[-1] == "defaultedge" else serve()
    with pytest.raises(CytoscapeError, match="did not keep"):
        Cytoscape(standin.url).annotate(tree)
    assert contents(standin.session) == before


def test_empty_cells_left_out_of_a_column_do_not_misalign_it(standin, standin_bench):
    tree = prepare(standin_bench, "rerun")

    def omit_nulls(call, serve):
        answer = serve()
        if isinstance(answer.content, dict) and "values" in answer.content:
            answer.content["values"] = [value for value in answer.content["values"] if value is not None]
        return answer

    standin.intercept = omit_nulls
    assert Cytoscape(standin.url).annotate(tree).warnings == ()


def test_a_view_that_comes_late_is_waited_for(standin, standin_bench):
    tree = prepare(standin_bench, "first")
    late = [Answer(404), Answer(404)]

    def delay(call, serve):
        asks_for_new_view = call.path[-1] == "views" and call.path[1] != str(tree._network.suid)
        return late.pop() if asks_for_new_view and late else serve()

    standin.intercept = delay
    annotation = Cytoscape(standin.url).annotate(tree)
    assert standin.session.networks[annotation.subnetwork_suid].view.layouts == ["force-directed"]
