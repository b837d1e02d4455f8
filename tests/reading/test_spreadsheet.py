"""Files as people save them read like clean ones."""

import pytest
from support.commands import ROOT

from replicate import ReplicateError
from replicate.paper.overlay import read_overlay
from replicate.reading.spreadsheet import as_inert, read_rows
from replicate.storage import sweep_list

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
    "spaces": b"rg     eta gamma particles\n0.089  0.5 1.5   2048\n1.25   0.2 - -\n",
    "savetxt": b"# rg and eta\n# gamma eta rg particles\n1.5e+00 5.0e-01 8.9e-02 2.048e+03\nnan 0.2 1.25 nan\n",
    "savetxt, commas in the header alone": b"# rg, eta, gamma, particles\n0.089 0.5 1.5 2048\n1.25 0.2 nan nan\n",
    "savetxt, commas in the rows alone": b"#rg eta gamma particles\n0.089,0.5,1.5,2048\n1.25,0.2,nan,nan\n",
    "a title that names columns": b"rg and eta\nrg eta gamma particles\n0.089 0.5 1.5 2048\n1.25 0.2 - -\n",
    "comments": b"## rg eta gamma particles # all\n0.089 0.5 1.5 2048  # a first try\n1.25 0.2 - - #2\n",
    "comments and commas": b"### rg,eta,gamma,particles\n0.089,0.5,1.5,2048 # one, or two\n1.25,0.2 # short\n",
    "comments in a cell": b"rg;eta;gamma;particles # all\n0,089;0,5;1,5;2048;# a first try\n1,25;0,2;;#2\n",
    "a row of no units": b"rg,eta,gamma,particles\n-,[-],-,\n0.089,0.5,1.5,2048\n1.25,0.2,,\n",
    "numbered rows": b"#,rg,eta,gamma,particles\n1,0.089,0.5,1.5,2048\n2,1.25,0.2,,\n",
    "powers": "rg;eta;gamma;particles\n8,9×10⁻²;½;1,5;2¹¹\n1,25;0,2;;\n".encode(),
}


def read_sweep(path):
    return {entry.file: entry.request.parameters for entry in sweep_list.read_sweep(path, path.parent)}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "runs.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "runs.csv"

    return save


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_reads_like_the_clean_file(saved, content):
    clean = read_sweep(saved(CLEAN))
    assert [(p.rg, p.field.eta, p.field.spectrum.gamma, p.sampling.particles) for p in clean.values()] == [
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
        ("rg,eta\nnan,0.5\n", "line 2: rg is empty"),
        ("rg eta gamma particles\n0.1 0.5 64\n", "line 2: 3 cells under 4 headings is ambiguous"),
        ("rg,eta\n1 5,0.5\n", "line 2: rg is '1 5'"),
        ("rg [pc],eta\n0.1,0.5\n", "has a unit"),
        ("rigidity,b_rms,lc,eta\n1 PV,4 uG,1 mpc,0.5\n", "line 2.*megaparsec.*milliparsec"),
        ("rg,rigidity,b_rms,lc,eta\n1,1 PV,4 uG,1 pc,0.5\n", "line 2: Give either rg"),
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
    assert (run.rg, run.sampling.particles) == (1250.5, 64000)


@pytest.mark.parametrize(
    ("row", "lc"), [("1.500,5;6;1.200;1", 1200), ("20;6,5 uG;1.200 pc;1", 1200), ("20;6.5;1.200;1", 1.2)]
)
def test_a_point_among_decimal_commas_marks_thousands(saved, row, lc):
    path = saved(f"rigidity [PV];b_rms [uG];lc [pc];eta\n{row}\n")
    (found,) = read_rows(path, ["eta"], ["rigidity", "b_rms", "lc"])
    assert found.quantity("lc") == f"{lc} pc"


def test_a_repeated_row_is_named(saved, caplog):
    assert len(read_sweep(saved("rg,eta\n1,0.5\n2,0.5\n1.0,0.5\n"))) == 2
    assert "line 4 repeats line 2" in caplog.text


def test_text_is_never_written_as_a_formula(saved):
    cells = ["=1+1", "-1+1", "@x", "-1,0,0", "E"]
    assert list(map(as_inert, cells)) == ["'=1+1", "'-1+1", "'@x", "-1,0,0", "E"]
    rows = read_rows(saved("eta;label\n" + "".join(f"1;{as_inert(cell)}\n" for cell in cells)), ["eta"], ["label"])
    assert [row.text("label") for row in rows] == cells


def test_overlay(saved):
    points = read_overlay(saved("Source;rg;λ∥;λ⊥\nLópez $1$;0,1;2;0,05\n;0,2;;0,1\n".encode("utf-16")))
    assert points == {"López $1$": [(0.1, 2, 0), (0.1, 0.05, 0)], "runs": [(0.2, 0.1, 0)]}
    with pytest.raises(ReplicateError, match="line 2.*positive"):
        read_overlay(saved("rg,lambda_par\n0.1,-2\n"))


@pytest.mark.parametrize(
    ("content", "points"),
    [
        ("# lambda_par rg lambda_perp\n2 0.1 0.05\n", [(0.1, 2, 0), (0.1, 0.05, 0)]),
        ("rg,lambda_par,lambda_par_err\n0.1,2,0.3\n", [(0.1, 2, 0.3)]),
        ("rg/Lc;λ⊥ [Lc];λ⊥ error\n0,1;2;0,3\n", [(0.1, 2, 0.3)]),
        ("rg,lambda_par,lambda_perp\n0.1,2,nan\n0.2,NaN,0.1\n0.3,,\nTotal,2,0.1\n", [(0.1, 2, 0), (0.2, 0.1, 0)]),
    ],
)
def test_overlay_points(saved, content, points):
    assert read_overlay(saved(content)) == {"runs": points}


@pytest.mark.parametrize("heading", ["rg/Lc", "rg_over_lc", "Rg [Lc]", "rg (L_c)", "rgLc", "r_g / L_c", "rg in Lc"])
def test_a_heading_in_correlation_lengths_says_so(saved, heading):
    (row,) = read_rows(saved(f"{heading},t_max [Lc],box,lc [pc]\n0.3,9,2,1\n"), ["rg"], ["t_max", "box", "lc"])
    assert row.units == {"rg": "Lc", "t_max": "Lc", "lc": "pc"} and row.number("rg") == 0.3


def test_results_in_another_unit_are_an_overlay_in_correlation_lengths(saved):
    results = saved("rg_over_lc,lambda_par,lambda_par_err,rg,length_unit,correlation_length\n0.1,8,1,0.4,L,4\n")
    assert read_overlay(results) == {"runs": [(0.1, 2, 0.25)]}
    (row,) = read_rows(results, ["rg"], [])
    assert (row.number("rg"), row.units) == (0.4, {})


def test_a_hash_in_a_label_is_text(saved):
    assert [*read_overlay(saved("label,rg,lambda_par\nrun #3,0.1,2 # noisy\n"))] == ["run #3"]


def test_our_own_table_is_an_overlay():
    (points,) = read_overlay(ROOT / "tables/table1.csv").values()
    assert len(points) == 2 * 58 and all(0 < point.error < point.value / 10 for point in points)


def test_every_parameter_is_a_column_and_the_others_are_named(saved, caplog):
    rows = "rg,eta,Seed,t-max,solver,literal,plane_power,colour\n0.3,0.5,9007199254740993,400,DOPRI5,TRUE,0.5,red\n"
    (run,) = read_sweep(saved(rows)).values()
    assert (
        run.sampling.seed,
        run.sampling.t_max,
        run.solver.name,
        run.generator.levels,
        run.generator.plane_power,
    ) == (2**53 + 1, 400, "dopri5", 16, 0.5)
    assert "ignoring the column 'colour'" in caplog.text


def test_a_given_seed_of_zero_is_not_the_row_without_one(saved):
    assert len({run.sampling.seed for run in read_sweep(saved("rg,eta,seed\n0.3,0.5,0\n0.3,0.5,\n")).values()}) == 2


@pytest.mark.parametrize(
    "content",
    [
        "rigidity,b_rms,lc,eta\n30 PV,4 uG,30 pc,0.5\n",
        "Rigidity [PV];B_rms (µG);Lc/kpc;eta\n30;4;0,03;0,5\n",
        "rigidity,b_rms,lc,eta\n[PV],µG,kpc,-\n30,4,0.03,0.5\n",
        "energy,Z,A,b_rms,lc,eta\n60 PeV,2,4,4 uG,30 pc,0.5\n",
        "# %ECSV 1.0\n# - {name: lc, unit: pc, datatype: int64}\nrigidity b_rms lc eta\n30PV 4uG 30 0.5\n",
    ],
)
def test_physical_columns(saved, content):
    (run,) = read_sweep(saved(content)).values()
    assert run.rg == pytest.approx(0.270252, rel=1e-5)
