"""How the docs and the output write each quantity."""

TEX = {"par": r"\parallel", "perp": r"\perp", "drift": r"\mathrm{A}"}
INDICES = {"par": "∥", "perp": "⊥", "drift": "_A", "iso": "", "fl_s": "_FL,s", "fl_z": "_FL,z", "1": "₁"}
INDICES |= {"0_par": "₀,∥", "0_perp": "₀,⊥"}
SYMBOLS = {
    f"{name}_{index}": letter + written
    for name, letter in (("lambda", "λ"), ("kappa", "κ"))
    for index, written in INDICES.items()
} | {"eta": "η", "gamma": "γ", "rg_over_lc": "rg/Lc"}
