import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from lhtui.engine.kernel import cache


def test_without_a_writable_cache_the_kernel_runs_and_is_vectorised(tmp_path):
    script = """
import pathlib, lhtui
def refuse(*_, **__): raise PermissionError
pathlib.Path.mkdir = refuse
from lhtui.engine.kernel import loading
loading.prepare(loading.LEMKE_HOWSON)
print(lhtui.solve(lhtui.load("hard:6"), arithmetic="float").steps)
from lhtui.engine.kernel.lemke_howson.entry import run
print(*run.inspect_asm().values())
"""
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    output = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, env=environment
    ).stdout
    assert output.startswith("88\n")
    assert not (tmp_path / "cache").exists()
    assert len(re.findall(r"\b(v?fn?madd\d+pd|v?mulpd|fml[as]\S*\s+v\d)", output)) > 20


def test_the_caches_key_covers_every_module_that_a_kernel_imports():
    script = """
import importlib, pkgutil, sys, types, lhtui.engine.kernel as kernel, lhtui.engine.kernel.cache
# The rules' module also imports what is never compiled, so an empty one stands in for it.
rules = sys.modules["rules"] = types.ModuleType("rules")
rules.__getattr__ = lambda name: (lambda: None) if name[0] != "_" else None
kernel.cache.RESTART_RULES = "rules"
for module in pkgutil.walk_packages(kernel.__path__, "lhtui.engine.kernel."):
    importlib.import_module(module.name)
print(*(module.__file__ for name, module in sys.modules.items() if name.startswith("lhtui.")))
"""
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    with_code = {Path(name) for name in imported if not name.endswith("__init__.py")}
    assert any(path.name == "restarts.py" for path in with_code)
    assert with_code <= set(cache.sources())


def test_the_caches_key_covers_the_restart_rules():
    assert Path(import_module(cache.RESTART_RULES).__file__) in cache.sources()


def test_a_change_to_any_source_changes_the_caches_key(monkeypatch):
    source = Path("draws.py")
    monkeypatch.setattr(cache, "sources", lambda: [source])
    keys = set()
    for text in ("A = 1", "A = 2"):
        source.write_text(text)
        keys.add(cache.key.__wrapped__())
    assert len(keys) == 2
