"""Files as people save them read like clean ones."""

import pytest

from replicate import ReplicateError
from replicate.paper.overlay import read_overlay
from replicate.runs.sweep import read_sweep

CLEAN = "rg,eta,gamma,particles\n0.089,0.5,1.5,2048\n1.25,0.2,,\n"
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "Windows lines": CLEAN.replace("\n", "\r\n").encode(),
    "old Mac lines": CLEAN.replace("\n", "\r").encode(),
    "German": "sep=;\nLäufe;;;\n;;;\nrg;eta;gamma;particles\n0,089;0,5;1,5;2.048\n1,250;0,2;;\n;;;\n".encode("cp1252"),
    "quoted commas": b'"rg","eta","gamma","particles"\n"0,089","0,5","1,5","2,048"\n"1,25","0,2","",""\n',
    "typed": "# mine\n η , Particles , Rg/Lc , γ, note\n50%, 2 048, 8.9E-02, 3/2, a\n# later\n.2, -, 1.25\n".encode(),
    "index column": b",rg,eta,gamma,particles\n0,0.089,0.5,1.5,2048.0\n1,1.25,0.2,,\n",
    "spaces": b"rg     eta gamma particles\n0.089  0.5 1.5   2048\n1.25   0.2\n",
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "runs.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "runs.csv"

    return save


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_reads_like_the_clean_file(saved, content):
    clean = read_sweep(saved(CLEAN))
    assert [(p.rg, p.eta, p.gamma, p.particles) for p in clean.values()] == [
        (0.089, 0.5, 1.5, 2048),
        (1.25, 0.2, 5 / 3, 1024),
    ]
    assert read_sweep(saved(content)) == clean


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header line"),
        ("0.1,0.5\n", "no header line"),
        ("rg,eta\n", "no rows"),
        (b"PK\x03\x04", "save it as CSV"),
        ("title\n\nrg,eta\n0.1,0.5\n0.2,half\n", "line 5: eta is 'half'"),
        ("rg,eta\n#DIV/0!,0.5\n", "line 2: rg is '#DIV/0!'"),
        ("rg,eta\n0.1,\n", "line 2: eta is empty"),
        ("rg,eta\nnan,0.5\n", "line 2: rg is nan"),
        ("rg,eta\n0,1,0,5\n", "line 2: more cells"),
        ('rg,eta\n"1,250",0.5\n', "line 2.*decimal or thousands"),
        ("rg,eta,particles\n1,0.5,64.000\n", "line 2.*decimal or thousands"),
        ("rg,eta,gama\n0.1,0.5,1.5\n", "line 1.*meant to be gamma"),
        ("rg,eta,ETA\n0.1,0.5,0.2\n", "two columns are eta"),
    ],
)
def test_what_cannot_be_read_is_named(saved, content, message):
    with pytest.raises(ReplicateError, match=message):
        read_sweep(saved(content))


@pytest.mark.parametrize("row", ['"1,250.5";0.5;"64,000"', "1.250,5;0,5;64.000"])
def test_thousands_are_told_by_the_decimal_mark(saved, row):
    (run,) = read_sweep(saved(f"rg;eta;particles\n{row}\n")).values()
    assert (run.rg, run.particles) == (1250.5, 64000)


def test_overlay(saved):
    points = read_overlay(saved("Source;rg;λ∥;λ⊥\nLópez $1$;0,1;2;0,05\n;0,2;;0,1\n".encode("utf-16")))
    assert points == {"López $1$": [(0.1, 2), (0.1, 0.05)], "runs": [(0.2, 0.1)]}
    with pytest.raises(ReplicateError, match="line 2.*positive"):
        read_overlay(saved("rg,lambda_par\n0.1,-2\n"))
