import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.chromium import browser  # noqa: F401
from tests.standin.fixtures import *  # noqa: F403

# Seeded, and without deadlines: the first example may have to compile the kernels.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_xdist_auto_num_workers():
    """A real Desktop has one session, so its tests take turns."""
    return 0 if os.environ.get("CYTOMINE_TEST_URL") else None


@pytest.fixture(scope="session")
def shared():
    """The folder of real networks and recordings that lies beside the checkout, where there is one."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the reference data in ../shared")
    return SHARED


@pytest.fixture(params=["raises", "leaves the tilde"])
def homeless(request, tmp_path, monkeypatch):
    """In an empty folder, as a user without a home. What platformdirs then does depends on its release."""

    def cache_folder(name):
        if request.param == "raises":
            raise RuntimeError("Could not determine home directory.")
        return f"~/.cache/{name}"

    monkeypatch.chdir(tmp_path)
    for name in ("CYTOMINE_CACHE_DIR", "HOME", "HOMEPATH", "USERPROFILE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    monkeypatch.setattr("platformdirs.user_cache_dir", cache_folder)
    if os.name == "posix":
        monkeypatch.setattr("pwd.getpwuid", {}.__getitem__)
