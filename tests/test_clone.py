"""A fresh clone: what `make` builds from it, and what DVC would rerun in it."""

import json
import re
import shutil

import h5py
import pytest
from playwright.sync_api import sync_playwright
from support.commands import ROOT, copy_of_checkout, error_line, shell, skip_unless
from support.servers import http_server

from replicate.paper.docs_tables import outdated_pages
from replicate.paper.pipeline import pipeline_files
from replicate.paper.targets import declared_runs, targets

RUN = "rg8p9e-2_eta0p1_boris"  # Figure 15 alone uses it


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """With every result deleted and made again."""
    clone = copy_of_checkout(tmp_path_factory.mktemp("built"))
    for folder in ("figures", "tables"):
        shutil.rmtree(clone / folder)
    shell("replicate", "build", cwd=clone)
    shell("replicate", "report", cwd=clone)
    return clone


@pytest.fixture
def clone(tmp_path):
    return copy_of_checkout(tmp_path)


@pytest.mark.parametrize("name", ["dvc.yaml", "params.yaml"])
def test_the_pipeline_follows_the_declarations(name):
    assert (ROOT / name).read_text() == pipeline_files("default")[name], "run `make pipeline`"


def test_the_shipped_moments_are_the_declared_ones_and_small():
    files = list((ROOT / "data/moments").glob("*.h5"))
    assert {file.stem for file in files} == set(declared_runs())
    assert sum(file.stat().st_size for file in files) < 30e6


def test_sizes_share_no_seed_and_the_paper_size_is_literal():
    spec = declared_runs()["rg8p9e-5_eta0p5"]
    paper = spec.parameters("paper")
    assert (paper.particles, paper.levels, paper.rotate, paper.shared_tiles) == (800_000, 16, False, False)
    assert len({spec.parameters(size).seed for size in ("quick", "default", "paper")}) == 3
    assert "../../replicate/paper/figure_08.py" in pipeline_files("paper")["dvc.yaml"]


def test_everything_is_rebuilt_from_the_moments(built):
    outputs = [output for target in targets() for output in target.outputs]
    assert len([output for output in outputs if output.suffix == ".pdf"]) == 16
    assert all((built / output).stat().st_size > 50 for output in outputs)
    assert not (built / "data/trajectories").exists()
    assert not outdated_pages(ROOT), "run `make`"
    assert "The check passed" in shell("replicate", "check", cwd=built).stdout


def test_wrong_moments_fail_the_check(clone):
    with h5py.File(clone / "data/moments/rg8p9e-2_eta0p8.h5", "r+") as file:
        file["moments/msd_perp"][...] *= 1.5
    failures = shell("replicate", "check", cwd=clone, ok=False).stderr
    assert "lambda_perp at rg=0.089 eta=0.8 differs" in failures and "table1.csv is missing or is not" in failures


def test_a_missing_run_is_named_and_not_simulated(clone):
    (clone / f"data/moments/{RUN}.h5").unlink()
    assert f"dvc repro simulate@{RUN}" in error_line("build", "figure-15", cwd=clone)
    plan = shell("replicate", "plan", cwd=clone).stdout
    assert re.search(rf"{RUN} .* 0:00:\d\d", plan) and f"{len(declared_runs()) - 1} of" in plan


def stale_stages(clone):
    """But for trajectories, which a clone lacks."""
    status = json.loads(
        shell("dvc", "status", "--json", cwd=clone, REPLICATE_BACKEND="cuda", REPLICATE_WORKERS="7").stdout
    )
    return {stage for stage, changes in status.items() if any("changed deps" in change for change in changes)}


def test_dvc_reruns_only_what_changed(clone):
    assert not stale_stages(clone), "run `dvc repro --allow-missing`"
    with (clone / "replicate/paper/figure_07.py").open("a") as module:
        module.write("# edited\n")
    params = clone / "params.yaml"
    params.write_text(re.sub(rf"({RUN}:.*?particles: )\d+", r"\g<1>48", params.read_text(), count=1, flags=re.DOTALL))
    assert "out of date (particles" in error_line("build", "figure-15", cwd=clone)
    output = shell("dvc", "repro", "--allow-missing", cwd=clone).stdout
    assert set(re.findall(r"Running stage '(.+)'", output)) == {f"simulate@{RUN}", "figure-7", "figure-15"}


def test_an_overlay_is_drawn_beside_figure_8(clone):
    points = clone / "it's $(mine).csv"
    points.write_text("label;rg;lambda_par\n$\\nonsense$ & co;0,1;2\n")
    shell("replicate", "build", "figure-8", "--overlay", points, cwd=clone)
    assert (clone / "figures/figure-08-overlay.png").exists()
    assert shell("git", "status", "--short", "figures", cwd=clone).stdout == ""


def test_every_link_of_the_site_is_to_one_of_its_files(built):
    pages = list((built / "site").rglob("*.html"))
    assert len(pages) == len(declared_runs()) + 5
    for page in pages:
        for path, anchor in re.findall(r'(?:href|src)="(?!data:)([^"#]*)#?([^"]*)"', page.read_text()):
            target = page.parent / path if path else page
            assert target.is_file() and (not anchor or f'id="{anchor}"' in target.read_text()), (page, path)


@pytest.mark.parametrize(("width", "served"), [(1280, True), (360, False)])
def test_the_site_in_a_browser(built, width, served):
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    skip_unless(chromium, "needs chromium on PATH")
    with http_server(built) as server, sync_playwright() as playwright:
        root = f"{server.url}/site/" if served else (built / "site").as_uri() + "/"
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": width, "height": 800})
        requests = []
        page.on("request", lambda request: requests.append(request.url))

        def looks_whole():
            page.wait_for_load_state()
            assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0 && image.alt)")
            assert page.evaluate("document.documentElement.scrollWidth") <= width

        page.goto(root + "index.html")
        looks_whole()
        assert "agree" in page.inner_text(".lead") and page.get_attribute("img", "src").endswith("figure-08.png")
        for name, selector, count in (
            ("Figures", "figure", 16),
            ("Numbers", "table", 6),
            ("Runs", "td a", len(declared_runs())),
            ("Tables", "td .verdict", 140),
        ):
            page.click(f"nav >> text={name}")
            looks_whole()
            assert page.locator(selector).count() == count
        page.click("td a")
        looks_whole()
        assert "Converged" in page.inner_text("main")
        assert all(url.startswith(root) for url in requests)
