import os

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"
for library in ("OMP", "OPENBLAS"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def fresh_settings(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.getbasetemp() / f"home-{os.urandom(6).hex()}"
    monkeypatch.setenv("RELDESK_HOME", str(home))
    return home
