"""The package's parts import one another in one order, and keep out of one another's insides."""

import ast
from pathlib import Path

import lexitour

SOURCES = Path(lexitour.__file__).parent

# Each may import those before it.
ORDER = [
    *("model", "obstacles", "constraints", "salesman", "problem"),
    *("paper", "branch_price", "solver"),
    *("services", "roads", "geocode"),
    *(
        "read",
        "report",
        "plans",
        "result",
        "summary",
        "storage",
        "parallel",
        "solve",
        "check",
        "replanning",
        "batches",
        "web",
        "cli",
    ),
]


def imported_parts(file):
    """Late imports count, and so do those for types alone."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{file} has a relative import"
            source = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                package, *inner = (source + alias.name).split(".")
                if package == "lexitour" and inner and inner[0] in ORDER:
                    yield inner[0]


def test_each_part_imports_only_those_before_it():
    against_the_order = set()
    for file in set(SOURCES.rglob("*.py")) - set(SOURCES.glob("__*__.py")):
        path = file.relative_to(SOURCES)
        later = ORDER[ORDER.index(path.parts[0].removesuffix(".py")) + 1 :]
        against_the_order |= {
            (path.as_posix(), part) for part in imported_parts(file) if part in later
        }
    assert against_the_order == set()


# These have an underscore, but are public: those of a named tuple, `os._exit`, and the core.
PUBLIC = {"_asdict", "_fields", "_make", "_replace", "_exit", "_core"}


def foreign_private_names(source):
    """Return the underscore names that a module imports, or reads without ever defining them."""
    defined, used = set(), set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
        elif isinstance(node, ast.ImportFrom):
            used |= {alias.name for alias in node.names}
        elif isinstance(node, ast.Attribute):
            # A class may use what it inherits.
            is_own = ast.unparse(node.value) in ("self", "cls", "super()")
            (defined if is_own else used).add(node.attr)
    return {name for name in used - defined - PUBLIC if name[0] == "_" and name[:2] != "__"}


def test_a_reach_into_another_module_is_noticed():
    assert foreign_private_names("problem._data; from other import _own") == {"_data", "_own"}
    assert foreign_private_names("self._size = 1; other._size") == set()


def test_no_module_uses_the_private_names_of_another():
    found = {
        (file.relative_to(SOURCES).as_posix(), name)
        for file in SOURCES.rglob("*.py")
        for name in foreign_private_names(file.read_text(encoding="utf-8"))
    }
    assert found == set()
