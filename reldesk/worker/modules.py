"""Most modules are loaded on first use, so one that an installation lacks would be missed until then."""

from importlib import import_module
from pkgutil import walk_packages


def load_all(*layers: str) -> int:
    """Imports every module of these layers, and returns their number."""
    packages = [import_module(f"reldesk.{layer}") for layer in layers]
    found = (module for package in packages for module in walk_packages(package.__path__, f"{package.__name__}."))
    return len([import_module(module.name) for module in found])
