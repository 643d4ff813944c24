import importlib
import sys

from reldesk.engine.kernels import PLAIN_STEPS, Kernel

KERNEL = """
from reldesk.engine.kernels import Kernel
from kernel_part import part

@Kernel
def whole(x):
    return part(x)
"""
PART = """
from reldesk.engine.kernels import subroutine

@subroutine
def part(x):
    return x + {}
"""


def test_a_small_job_is_not_compiled():
    def double(x):
        return 2 * x

    assert Kernel(double).for_steps(PLAIN_STEPS) is double


def test_the_cache_follows_a_subroutine_in_another_file(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "kernel_whole.py").write_text(KERNEL, encoding="utf-8")
    for added in (1, 20):
        (tmp_path / "kernel_part.py").write_text(PART.format(added), encoding="utf-8")
        importlib.invalidate_caches()
        assert importlib.import_module("kernel_whole").whole.compiled(0) == added
        del sys.modules["kernel_whole"], sys.modules["kernel_part"]
