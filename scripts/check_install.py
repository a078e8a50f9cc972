"""Install cytomine as a user would, in a new environment outside the checkout, and try all of it there.

    python scripts/check_install.py --python python3.10 --source wheel --read-only
    python scripts/check_install.py --python python3.13 --source git

A wheel is built from the files as they are, and the git URL gives the last commit. pip needs its index.
"""

import argparse
import json
import os
import signal
import stat
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[1]
NO_CYTOSCAPE = "127.0.0.1:1"
DEMO_COST = 0.56316355
LONGEST_RUN = 1800

# A ring of six nodes, on which each answer can be seen by eye.
INPUTS = {
    "ring.tsv": "source\ttarget\tcost\nA\tβ\t1\nβ\tC\t2\nC\tD\t3\nD\tE\t4\nE\tF\t5\nF\tA\t5\n",
    "other.sif": "A\tpp\tβ\nβ\tpp\tC\nD\tpp\tF\n",
    "scores.csv": "gene,score\nA,5\nβ,-1\nC,4\nD,-10\nE,2\nF,-10\n",
    "sets.gmt": "near\tna\tA\tC\nfar\tna\tβ\tE\nnext\tna\tC\tD\n",
}
# cytomine starts no more workers than there are cores, so on one core it is told of two.
ON_TWO_CORES = (
    "import os, sys; os.sched_getaffinity = lambda _: {0, 1}; "
    "from cytomine.cli.main import run; sys.exit(run())"
)
# Small questions reach neither every module, nor the libraries that are imported only when needed.
IMPORT_ALL = """
import importlib, pkgutil, cytomine, highspy, networkx
assert "site-packages" in cytomine.__file__, "another cytomine is in use"
for module in pkgutil.walk_packages(cytomine.__path__, "cytomine."):
    importlib.import_module(module.name)
"""
# Without these capabilities, root is bound by modes as anyone else is.
BOUND_BY_MODES = ("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")

Command = Sequence[str | Path]
Process = subprocess.Popen[str]


def require(condition: object, complaint: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {complaint}")


def files_in(folder: Path) -> dict[Path, int]:
    """Folders too, and when each file was written."""
    return {
        path.relative_to(folder): path.is_file() and path.stat().st_mtime_ns for path in folder.rglob("*")
    }


def finish(process: Process, status: int = 0) -> tuple[str, str]:
    """What it printed on stdout and on stderr."""
    try:
        out, told = process.communicate(timeout=LONGEST_RUN)
    finally:
        process.kill()
    is_sound = process.returncode == status and "Traceback" not in told
    require(is_sound, f"{process.args!r} ended with status {process.returncode}:\n{out}{told}")
    return out, told


def start(command: Command, **options: Any) -> Process:
    pipe = subprocess.PIPE
    return subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, text=True, errors="replace", **options
    )


def fetch(address: str) -> str:
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address, timeout=120) as reply:
        return str(reply.read().decode())


class Site:
    """An environment, and the folders of a user who has it."""

    def __init__(self, root: Path) -> None:
        self.root, self.environment = root, root / "environment"
        self.programs = self.environment / ("Scripts" if os.name == "nt" else "bin")
        self.python = self.programs / "python"
        self.inputs, self.saved, self.cache, self.work, self.temp, self.home = folders = [
            root / name for name in ("inputs", "saved", "cache", "work", "temp", "home")
        ]
        for folder in folders:
            folder.mkdir()
        for name, text in INPUTS.items():
            (self.inputs / name).write_text(text, encoding="utf-8")
        self.ring = self.inputs / "ring.tsv"
        self.prefix: Command = ()
        foreign = ("PYTHON", "NUMBA_", "CYTOMINE_", "XDG_", "VIRTUAL_ENV")
        self._inherited = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}

    def install(self, python: str, source: str) -> None:
        finish(start([python, "-m", "venv", self.environment], env=self._inherited))
        if source == "git":
            self.pip("install", f"git+{CHECKOUT.as_uri()}")
        else:
            self.pip("wheel", "--no-deps", "--wheel-dir", self.root, CHECKOUT)
            self.pip("install", *self.root.glob("*.whl"))

    def pip(self, *arguments: str | Path) -> None:
        finish(start([self.python, "-m", "pip", *arguments], cwd=self.root, env=self._inherited))

    def start(self, command: Command, **options: Any) -> Process:
        places = {"CYTOMINE_CACHE_DIR": self.cache, "HOME": self.home, "USERPROFILE": self.home}
        places |= dict.fromkeys(("TMPDIR", "TEMP", "TMP"), self.temp)
        variables = self._inherited | {name: str(place) for name, place in places.items()}
        return start([*self.prefix, *command], cwd=self.work, env=variables, **options)

    def command(self, *arguments: str | Path, url: str = NO_CYTOSCAPE) -> Command:
        return [self.programs / "cytomine", *arguments, "--url", url]

    def ask(self, *arguments: str | Path, url: str = NO_CYTOSCAPE) -> tuple[Any, str]:
        """The JSON, and what went to stderr."""
        out, told = finish(self.start(self.command(*arguments, "--json", url=url)))
        return json.loads(out), told

    def expect(self, objective: float, *arguments: str | Path, url: str = NO_CYTOSCAPE) -> str:
        answer, told = self.ask(*arguments, url=url)
        is_right = answer["status"] == "optimal" and abs(answer["objective"] - objective) < 1e-6
        require(is_right, f"{arguments} gave {answer['objective']} ({answer['status']}), not {objective}")
        return told

    def passed(self, title: str) -> None:
        """Nothing may be left behind."""
        left = [path for folder in (self.work, self.temp, self.home) for path in folder.rglob("*")]
        left += [*self.cache.rglob("*.tmp"), *self.cache.rglob("*.journal"), *self.saved.glob(".*")]
        left += [path for path in self.inputs.iterdir() if path.name not in INPUTS]
        require(not left, f"{title}: left behind {', '.join(map(str, left))}")
        print(f"ok: {title}", flush=True)

    @contextmanager
    def read_only(self, folder: Path) -> Iterator[None]:
        paths = [path for path in (folder, *folder.rglob("*")) if not path.is_symlink()]
        modes = {path: stat.S_IMODE(path.stat().st_mode) for path in paths}
        try:
            for path, mode in modes.items():
                path.chmod(mode & ~0o222)
            probe = "import os, sys; os.mkdir(sys.argv[1])"
            complaint = self.start([self.python, "-c", probe, folder / "probe"]).communicate()[1]
            require("PermissionError" in complaint, f"modes do not make {folder} read-only here. {complaint}")
            yield
        finally:
            for path, mode in modes.items():
                path.chmod(mode)


def check_contents(site: Site) -> None:
    finish(site.start([site.python, "-c", IMPORT_ALL]))
    installed = files_in(next(site.environment.rglob("site-packages/cytomine")))
    wanted = {*files_in(CHECKOUT / "cytomine"), *("styles" / name for name in files_in(CHECKOUT / "styles"))}
    missing = [path for path in wanted - installed.keys() if path.suffix and "__pycache__" not in path.parts]
    require(not missing, f"the installation lacks {', '.join(map(str, missing))}")
    site.passed("every file is installed, and every module imports")


def check_first_runs(site: Site) -> None:
    commands = [site.command("demo", "--json", "--out", site.saved / f"{name}.svg") for name in "ab"]
    with site.start(commands[0]) as first, site.start(commands[1]) as second:
        outs, tolds = zip(finish(first), finish(second), strict=True)
    require(all("This happens once" in told for told in tolds), f"the two did not both compile: {tolds}")
    before = files_in(site.cache)
    third, told = site.ask("demo", "--out", site.saved / "third.svg")
    require("Compiling" not in told and before == files_in(site.cache), "the third run compiled again")
    require(all(json.loads(out)["edges"] == third["edges"] for out in outs), "the three runs disagree")
    site.passed("two first runs at once, and a third from their cache")


def check_demo(site: Site) -> None:
    """Its report has to outlast it, for the browser."""
    site.expect(DEMO_COST, "demo")
    [report] = site.temp.glob("*/demo.html")
    page = report.read_text(encoding="utf-8")
    require(all(part in page for part in ("<svg", "<style", "<script")), "the demo's report lacks a part")
    report.unlink()
    report.parent.rmdir()
    site.passed("demo, with its report")


def check_analyses(site: Site) -> None:
    ring, formats = site.ring, ("json", "html", "svg", "xlsx", "tsv", "csv", "cx2", "graphml", "sif")
    outs = [f"--out={site.saved / 'tree'}.{extension}" for extension in formats]
    site.expect(9, "steiner", ring, "--terminals", "β,E", "--edge-cost", "cost", *outs)
    require(len(list(site.saved.glob("tree.*"))) == len(formats), "a format was not saved")
    site.passed("steiner, saved in each format")
    site.expect(3, "ktree", ring, "-k", "3", "--edge-cost", "cost")
    site.passed("ktree")
    site.expect(8, "module", ring, "--node-table", site.inputs / "scores.csv", "--score", "score")
    site.passed("module")
    patterns = site.ask("conserved", ring, site.inputs / "*.sif")[0]["patterns"]
    require([len(pattern["edges"]) for pattern in patterns] == [2], f"conserved gave {patterns}")
    site.passed("conserved, with a wildcard")
    for network, size in ((ring, (6, 6)), (f"{site.saved / 'tree.xlsx'}#Edges", (4, 3))):
        facts = site.ask("info", network)[0]
        require((facts["nodes"], facts["edges"]) == size, f"info on {network} gave {facts}")
    site.passed("info, on a table and on a workbook's sheet")


def check_batch(site: Site) -> str:
    command = site.command("batch", site.ring, "--sets", site.inputs / "sets.gmt", "--workers", "2", "--json")
    if hasattr(os, "sched_getaffinity") and len(os.sched_getaffinity(0)) < 2:
        command = [site.python, "-c", ON_TWO_CORES, *command[1:]]
    out, told = finish(site.start(command))
    require("--workers is" not in told and "works alone" not in told, f"no two workers started: {told}")
    require([one["objective"] for one in json.loads(out)["sets"]] == [3, 4, 2], f"batch gave {out}")
    site.passed("batch on two workers")
    return told


def check_painting(site: Site, url: str) -> None:
    before = set(json.loads(fetch(f"{url}/styles")))
    site.expect(DEMO_COST, "demo", url=url)
    site.expect(3, "steiner", "--terminals", "EGFR,TP53", url=url)
    require(set(json.loads(fetch(f"{url}/styles"))) > before, "no style was made")
    require(len(site.ask("runs", url=url)[0]["runs"]) == 2, "the session does not hold both runs")
    site.passed("painting in the stand-in for Cytoscape")


def check_panel(site: Site, url: str) -> None:
    if sys.platform == "win32":
        flags, stop = subprocess.CREATE_NEW_PROCESS_GROUP, signal.CTRL_BREAK_EVENT
    else:
        flags, stop = 0, signal.SIGTERM
    panel = site.start(site.command("panel", "--no-open", url=url), creationflags=flags)
    try:
        assert panel.stdout
        if address := panel.stdout.readline().strip():  # Otherwise `finish` says why not.
            for file in (CHECKOUT / "cytomine" / "panel" / "page").iterdir():
                served = fetch(address + file.name.replace("index.html", ""))
                require(served == file.read_text(encoding="utf-8"), f"the panel serves another {file.name}")
            require("--terminal:#" in fetch(address + "colours.css"), "the panel lacks its colours")
        panel.send_signal(stop)
        finish(panel, status=130)
    finally:
        panel.kill()
    site.passed("the panel's page and assets")


def check_unwritable_caches(site: Site) -> None:
    with site.read_only(site.cache):
        told = site.expect(3, "steiner", site.ring, "--terminals", "A,C")
        require("Compiling" not in told, "a cache that cannot be written was not read")
        site.passed("a filled cache that cannot be written")
    site.cache = site.root / "empty cache"
    site.cache.mkdir()
    with site.read_only(site.cache):
        told = site.expect(3, "steiner", site.ring, "--terminals", "A,C")
        require("CYTOMINE_CACHE_DIR" in told, f"no remedy was given for the lack of a cache: {told}")
        site.passed("steiner without a cache")
        require("cannot resume" in check_batch(site), "the lack of a journal went unmentioned")


def check_py4cytoscape(site: Site, url: str) -> None:
    """Its import makes a folder of logs. It comes last, so that it hides no missing dependency."""
    site.pip("install", "--no-compile", "py4cytoscape")
    program = "import sys, cytomine; cytomine.Cytoscape(sys.argv[1], transport='py4cytoscape')"
    finish(site.start([site.python, "-B", "-c", f"{program}; assert 'py4cytoscape' in sys.modules", url]))
    site.passed("py4cytoscape as the transport")


@contextmanager
def stand_in() -> Iterator[str]:
    with start([sys.executable, "-B", "-m", "tests.standin", "--port", "0"], cwd=CHECKOUT) as server:
        try:
            assert server.stdout
            url = server.stdout.readline().strip()
            require(url, "the stand-in for Cytoscape did not start")
            yield url
        finally:
            server.kill()


def check_use(site: Site, url: str) -> None:
    installed = files_in(site.environment)
    for check in (check_contents, check_first_runs, check_demo, check_analyses, check_batch):
        check(site)
    check_painting(site, url)
    check_panel(site, url)
    require(files_in(site.environment) == installed, "the runs changed the installation")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--python", default=sys.executable, help="the interpreter to install into")
    parser.add_argument("--source", choices=("wheel", "git"), default="wheel")
    parser.add_argument(
        "--read-only",
        action="store_true",
        help="make the installation read-only, and in the end the cache too (by modes, which Windows lacks)",
    )
    arguments = parser.parse_args()
    # Many users have a space or an accent in the name of their home.
    with tempfile.TemporaryDirectory(prefix="cytomine é ") as root, stand_in() as url:
        site = Site(Path(root))
        site.install(arguments.python, arguments.source)
        if arguments.read_only:
            if hasattr(os, "geteuid") and os.geteuid() == 0:
                site.prefix = BOUND_BY_MODES
            with site.read_only(site.environment):
                check_use(site, url)
                check_unwritable_caches(site)
        else:
            check_use(site, url)
        check_py4cytoscape(site, url)
    print("All passed.")


if __name__ == "__main__":
    main()
