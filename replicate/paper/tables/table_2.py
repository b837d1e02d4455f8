"""Table 2: λ₁ at η = 1, and the fitted λ₀,∥ and λ₀,⊥."""

from collections.abc import Callable

from replicate.analysis.statistics import Measured
from replicate.paper import formats, results
from replicate.paper.workspace import Workspace

TITLE = "Table 2"
CAPTION = "The mean free path λ₁ without a mean field, and the λ₀,∥ and λ₀,⊥ that fit the dependence on η."
RUNS = results.RUNS
OUTPUTS = {"table2.csv": "Table 2 as CSV", "table2.md": "λ₁ and the fits in η", "table2.tex": "Table 2 as LaTeX"}


def tabulate(data: Workspace) -> list[str]:
    fits = results.our_tables(data).fits

    def rows(write: Callable[[Measured], str]) -> list[list[str]]:
        return [
            [write(Measured(rg, 0)), *(write(Measured(*pair)) for pair in zip(rest[::2], rest[1::2], strict=True))]
            for rg, *rest in fits.itertuples(index=False)
        ]

    tex = ["$r_g/L_c$", r"$\lambda_1/L_c$", r"$\lambda_{0,\parallel}/L_c$", r"$\lambda_{0,\perp}/L_c$"]
    return [
        formats.csv(fits),
        formats.markdown(["rg/Lc", "λ₁/Lc", "λ₀,∥/Lc", "λ₀,⊥/Lc"], rows(formats.with_error)),
        formats.latex(tex, rows(formats.latex_number)),
    ]
