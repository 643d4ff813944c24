import gc
import os

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"
for library in ("OMP", "OPENBLAS"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(autouse=True)
def collected_between_tests(request):
    """As in the program. Python would otherwise collect on any thread, and a Qt object must die on its own."""
    gc.disable()
    yield
    gc.collect(2 if "qapp" in request.fixturenames else 1)


@pytest.fixture(autouse=True)
def fresh_settings(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.getbasetemp() / f"home-{os.urandom(6).hex()}"
    monkeypatch.setenv("RELDESK_HOME", str(home))
    return home
