"""Time the panel from the click to the painted answer, beside the command that does the same.

    python scripts/benchmark_panel.py NETWORK [--genes N] [--confidence COL --at-least C]

Run it from the checkout. It drives Chromium, and the stand-in takes the place of Cytoscape. Each round
selects other genes at random. Start the panel once before, so that the kernels are compiled.
"""

import argparse
import random
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests
from playwright.sync_api import Page, sync_playwright

import cytomine

ROUNDS = 7
SECONDS_TO_FILL_THE_FORM = 6
CLICK_AND_WAIT = """() => new Promise((resolve) => {
  const started = performance.now();
  const observer = new MutationObserver(() => resolve((performance.now() - started) / 1000));
  observer.observe(document.getElementById("answer"), { attributeFilter: ["hidden"] });
  document.getElementById("go").click();
})"""


@contextmanager
def served(*module: str) -> Iterator[str]:
    """The address that the program prints."""
    command = [sys.executable, "-m", *module]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process.stdout.readline().strip() if process.stdout else ""
        finally:
            process.terminate()


def elements(path: str, confidence: str | None, least: float) -> dict[str, Any]:
    network = cytomine.read_network(path)
    scores = (
        list(map(float, network.edge_columns[confidence])) if confidence else [least] * network.edge_count
    )
    ends = zip(network.sources, network.targets, scores, strict=True)
    pairs = {tuple(sorted((network.names[u], network.names[v]))): s for u, v, s in ends if s >= least}
    return {
        "nodes": [{"data": {"id": name}} for name in sorted({name for pair in pairs for name in pair})],
        "edges": [
            {"data": {"source": u, "target": v} | ({"confidence": score} if confidence else {})}
            for (u, v), score in pairs.items()
        ],
    }


def time_round(page: Page, url: str, has_confidence: bool) -> list[float]:
    """Seconds of the panel and of the command, without alternatives and with them."""
    command, seconds = [sys.executable, "-m", "cytomine"], []
    for alternatives in (False, True):
        page.click("#ask-tab")
        page.get_by_role("checkbox", name="which genes are essential").set_checked(alternatives)
        page.wait_for_timeout(1000)
        seconds.append(page.evaluate(CLICK_AND_WAIT))
        subprocess.run([*command, "undo", "--url", url], capture_output=True, check=True)
        flags = ["--alternatives"] * alternatives + ["--confidence", "confidence"] * has_confidence
        started = time.perf_counter()
        subprocess.run([*command, "steiner", "--url", url, *flags], capture_output=True, check=True)
        seconds.append(time.perf_counter() - started)
        subprocess.run([*command, "undo", "--url", url], capture_output=True, check=True)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("network")
    parser.add_argument("--genes", type=int, default=20)
    parser.add_argument("--confidence")
    parser.add_argument("--at-least", type=float, default=0)
    arguments = parser.parse_args()

    loaded, http, rounds = (
        elements(arguments.network, arguments.confidence, arguments.at_least),
        requests.Session(),
        [],
    )
    http.trust_env = False
    with (
        served("tests.standin", "--port", "0") as url,
        served("cytomine", "panel", "--no-open", "--url", url) as address,
        sync_playwright() as playwright,
    ):
        made = http.post(f"{url}/networks", json={"data": {"name": "network"}, "elements": loaded}).json()
        nodes = f"{url}/networks/{made['networkSUID']}/nodes"
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(address)
        page.wait_for_timeout(1000 * SECONDS_TO_FILL_THE_FORM)
        for seed in range(ROUNDS):
            http.put(
                f"{nodes}/selected", json=random.Random(seed).sample(http.get(nodes).json(), arguments.genes)
            )
            rounds.append(time_round(page, url, arguments.confidence is not None))

    print(f"{len(loaded['nodes']):,} nodes, {len(loaded['edges']):,} edges, {arguments.genes} genes")
    times = list(zip(*rounds, strict=True))
    for title, panel, command in (("tree", *times[:2]), ("with alternatives", *times[2:])):
        middle, ratio = statistics.median(panel), statistics.median(panel) / statistics.median(command)
        spread = f"first {panel[0]:.2f} s, worst {max(panel):.2f} s"
        print(f"{title}: median {middle:.2f} s, {spread}; {ratio:.2f} of the command's time")


if __name__ == "__main__":
    main()
