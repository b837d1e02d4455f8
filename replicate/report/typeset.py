"""Setting the indices and exponents of formulae. The docs and help write them as plain text, which reads anywhere."""

import re

_WORD_STARTS = r"(?<![A-Za-z_.-])"
_RULES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r" (±|=|&lt;|&gt;) (?=[−-]?\d+[\d.e-]*(?:[\s,;:)%]|$))", "\u00a0\\1\u00a0"),  # no line ends before a value
        (r"\^\(((?:[^()]|\([^()]*\))+)\)", r"<sup>\1</sup>"),
        (r"\^([−-]?(?:\d+(?:\.\d+)?|[^\W\d_]\b))", r"<sup>\1</sup>"),
        (_WORD_STARTS + r"([α-ωdD])_(FL,[sz]\b|[A-Zα-ω]+\b|[a-z]\b)", r"\1<sub>\2</sub>"),
        (r"λ₀,([∥⊥])", r"λ<sub>0,\1</sub>"),
        (r"(?<![A-Za-z])([λκdL])([∥⊥])", r"\1<sub>\2</sub>"),
        (
            _WORD_STARTS + r"(r(?=g)|L(?=c|max|min)|B(?=0|rms)|τ(?=s))(g|c|max|min|0|rms|s)(?![A-Za-z0-9_])",
            r"\1<sub>\2</sub>",
        ),
    )
]
# Code, the names of arguments, and the elements that can hold only text.
_LEFT_ALONE = re.compile(
    r"(<(?P<tag>code|pre|script|style|select|dt)\b.*?</(?P=tag)>|<strong>\w+</strong>|<!--.*?-->|<[^>]*>)", re.DOTALL
)


def typeset(html: str) -> str:
    pieces, done = [], 0
    for markup in _LEFT_ALONE.finditer(html):
        pieces += [_in_text(html[done : markup.start()]), markup[0]]
        done = markup.end()
    return "".join(pieces) + _in_text(html[done:])


def _in_text(text: str) -> str:
    if text.strip():
        for pattern, replacement in _RULES:
            text = pattern.sub(replacement, text)
    return text
