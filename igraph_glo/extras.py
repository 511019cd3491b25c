"""Libraries that only some features need."""

import importlib.util


def require(extra: str, *modules: str) -> None:
    missing = [module for module in modules if importlib.util.find_spec(module) is None]
    if missing:
        raise ImportError(
            f"this needs igraph-glo's {extra!r} extra ({', '.join(missing)} not found). "
            f'In a clone of the project, run: pip install ".[{extra}]"'
        )
