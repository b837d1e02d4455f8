"""Table 2: λ₁ at η = 1, and the fitted λ₀,∥ and λ₀,⊥."""

from collections.abc import Callable

from replicate.analysis.statistics import Measured
from replicate.paper import formats, results
from replicate.paper.workspace import Workspace

RUNS = results.RUNS
OUTPUTS = ("table2.csv", "table2.md", "table2.tex")


def tabulate(data: Workspace) -> list[str]:
    fits = results.our_tables(data).fits

    def rows(write: Callable[[Measured], str]) -> list[list[str]]:
        return [
            [
                write(Measured(rg, 0)),
                *(write(Measured(*pair)) for pair in zip(rest[::2], rest[1::2], strict=True)),
            ]
            for rg, *rest in fits.itertuples(index=False)
        ]

    tex = ["$r_g/L_c$", r"$\lambda_1/L_c$", r"$\lambda_{0,\parallel}/L_c$", r"$\lambda_{0,\perp}/L_c$"]
    return [
        formats.csv(fits),
        formats.markdown(["rg/Lc", "λ₁/Lc", "λ₀,∥/Lc", "λ₀,⊥/Lc"], rows(formats.with_error)),
        formats.latex(tex, rows(formats.latex_number)),
    ]
