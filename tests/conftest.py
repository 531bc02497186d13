import os

import pytest
from hypothesis import HealthCheck, settings

import mahjong_deficiency as md
from mahjong_deficiency.solvers.sweep import engine

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("HYPOTHESIS_EXAMPLES", 60)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

C_PATHS = engine.kernel.paths() if engine.COMPILED else []


@pytest.fixture(params=[*C_PATHS, "python"])
def path(request, monkeypatch):
    """Run a test on each path of the kernel, and on the Python sweep."""
    if request.param == "python":
        monkeypatch.setattr(engine, "COMPILED", False)
        yield request.param
    else:
        engine.kernel.select(request.param)
        yield request.param
        engine.kernel.select(md.KERNEL)


def pytest_collection_modifyitems(items):
    """Start the cross-compiling first, so that other cores have work while it takes its minutes."""
    items.sort(key=lambda item: item.path.name != "test_portable.py")
