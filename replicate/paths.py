"""Where things are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
CHECKOUT = PACKAGE.parent
"""The clone's folder, if the package runs from one."""

SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else CHECKOUT
"""The folder of `data/published/` and the result tables. A wheel carries its own copy."""

MOMENTS = Path("data/moments")
TRAJECTORIES = Path("data/trajectories")
PUBLISHED = Path("data/published")
FIGURES = Path("figures")
TABLES = Path("tables")
STORE = Path("data/store")
"""The DVC remote that ships in git."""
