"""The whole site, as files and in a browser. One file holds both, so that only one of pytest's workers builds it."""

import csv
import html
import re
import shutil
from functools import cache
from urllib.parse import urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect, sync_playwright
from support.commands import ROOT, help_of, shell, skip_unless
from support.servers import http_server

import replicate
from replicate.pipeline.targets import declared_runs, targets
from replicate.runs import flat

pytestmark = pytest.mark.slow

QUIET = "--disable-quic --disable-background-networking --disable-component-update --disable-sync".split()
WIDTHS = (390, 800, 1024, 1280)
RUN, OTHER_RUN, POOLED = "rg8p9e-2_eta0p8", "rg8p9e-2_eta0p8_half-plane", "rg2p67e-5_eta0p5"
SHOWN_RUNS = {spec.part_of or name for name, spec in declared_runs().items()}

expect.set_options(timeout=30_000)  # as for every other wait: a busy machine is no fault


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    clone = tmp_path_factory.mktemp("site")
    for entry in ROOT.iterdir():
        if entry.name != "site":
            (clone / entry.name).symlink_to(entry)
    shell("replicate", "report", cwd=clone)
    return clone / "site"


@cache
def read(page):
    return page.read_text(encoding="utf-8")


def text_of(markup):
    return html.unescape(re.sub("<.*?>", "", markup)).replace("\u00a0", " ")


@cache
def links_of(page):
    return set(re.findall(r'<[^<>]* (?:href(?!="https?:)|src)="([^"#?]*)[^"#]*#?([^"]*)"', read(page)))


def test_every_link_is_to_a_page_or_a_download_of_the_site(site):
    pages = list(site.rglob("*.html"))
    assert len(pages) > len(SHOWN_RUNS) + len(targets()) + len(list((ROOT / "docs").glob("*.md")))
    for page in pages:
        assert not re.search('class="(xref myst|problematic)"|<link [^>]*href="http', read(page)), page
        assert not re.search(
            r'<a (?![^>]*download)[^>]*href="(?!http)[^"]*\.(md|txt|py|tex|csv)"(?! download)', read(page)
        )
    followed = {(page.parent / path if path else page, anchor) for page in pages for path, anchor in links_of(page)}
    for target, anchor in followed:
        assert target.is_file() and (not anchor or f'id="{anchor}"' in read(target.resolve())), (target, anchor)


def test_no_formula_is_left_as_plain_text(site):
    for page in (*site.glob("*.html"), *site.glob("docs/*.html"), *site.glob("studies/*.html")):
        article = re.search("<article.*</article>", read(page), re.DOTALL)
        prose = re.sub(r"<(code|pre|script|select)\b.*?</\1>", "", article[0] if article else "", flags=re.DOTALL)
        assert not re.findall(r"\S*(?:\^\(|[κλ]_)\S*", text_of(prose)), page


def test_the_python_reference_is_whole_and_links_to_the_guides(site):
    page = read(site / "docs/python.html")
    members = [f"Result.{name}" for name in vars(replicate.Result) if not name.startswith("_")]
    for name in (*replicate.__all__, *members, "Isotropic.realise", "Tabulated.from_file"):
        assert f'id="replicate.{name}"' in page
    assert page.count("Guide: <a") == len(replicate.__all__)
    assert re.search(r'id="replicate.sweep".*?Guide: <a [^>]*href="([^"]*)', page, re.DOTALL)[1] == "scan.html"


def test_the_command_reference_has_every_command_flag_and_parameter(site):
    page, commands = text_of(read(site / "docs/commands.html")), ["replicate"]
    for command in commands:
        usage = help_of(*command.split()[1:])
        flags = re.findall(r"^  (--[\w-]+)", usage, re.MULTILINE)
        assert command in page and flags and all(flag in page for flag in flags)
        commands += [f"{command} {name}" for name in re.findall(r"^  (\w+)", usage.partition("Commands:")[2], re.M)]
    assert "replicate data get" in commands and "replicate stage" not in page

    def letters(text):  # typesetting takes ^ and _ out of formulae
        return re.sub(r"[\^_()]", "", text)

    assert [name for name, option in flat.names().items() if letters(flat.help_of(option)) not in letters(page)] == []


def test_the_front_page_defines_its_symbols_and_links_to_the_paper(site):
    page = read(site / "index.html")
    text = " ".join(text_of(page).split())
    assert 'href="https://arxiv.org/abs/2211.05881"' in page
    assert "η = δB²/(B0² + δB²)" in text and "λ∥ and λ⊥ are the mean free paths" in text and "What does not" in text
    docs = [f"docs/{file.stem}.html" for file in (ROOT / "docs").glob("*.md")]
    assert all(page.count(f'<a class="reference internal" href="{name}">') for name in docs)


def test_every_result_has_its_place(site):
    assert read(site / "figures.html").count("<figure") == sum(target.is_figure for target in targets())
    assert read(site / "tables.html").count('class="verdict') == 140
    compared = pd.read_csv(ROOT / "tables/comparison.csv")
    assert read(site / "numbers.html").count('class="verdict') == len(compared) - 140
    entries = re.findall('<li id="(.*?)"', read(site / "causes.html"))
    assert len(set(entries)) == (compared.verdict != "agrees").sum()
    for target in targets():
        if not target.name[-1].isdigit():
            assert target.module.TITLE and target.module.CAPTION, target.name
            assert target.is_figure or isinstance(target.module.OUTPUTS, dict), target.name


def test_an_entry_of_a_table_stands_on_the_page_that_it_links_to(site):
    entries = re.findall(r'<td><a href="([^"#]*)[^"]*">(.*?)</a>', read(site / "tables.html"))
    assert len(entries) == 140 and [entry for entry in entries if entry[1] not in read(site / entry[0])] == []


def test_parts_of_a_pooled_run_appear_as_that_run(site):
    assert {page.stem for page in site.glob("runs/*.html")} == SHOWN_RUNS and not list(site.glob("runs/*stage*.html"))
    page = read(site / f"runs/{POOLED}.html")
    (row,) = pd.read_csv(ROOT / "tables/limit.csv").query("rg_over_lc == 2.67e-5").itertuples()
    assert f"λ⊥ = {row.lambda_perp:.5f} ± {row.lambda_perp_err:.5f}" in text_of(page)
    assert "448 particles" in page and page.count('.h5" download') == 14


# In a browser


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    skip_unless(chromium, "needs chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*QUIET, "--disable-gpu"])


@pytest.fixture(scope="module", params=["served", "as files"])
def tab(request, site, browser):
    """One for many tests, so that Plotly is compiled once. The served site is seen on a touch screen."""
    with http_server(site) as server:
        root = f"{server.url}/" if request.param == "served" else site.as_uri() + "/"
        page, faults = browser.new_page(base_url=root, has_touch=request.param == "served"), []
        page.on("request", lambda sent: sent.url.startswith((root, "blob:", "data:")) or faults.append(sent.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("response", lambda got: got.status < 400 or "favicon" in got.url or faults.append(got.url))
        yield page, faults
        page.close()


@pytest.fixture
def page(tab):
    """As wide as a phone. It may make no outside request, and no script may fail."""
    page, faults = tab
    faults.clear()
    resize(page, WIDTHS[0])
    yield page
    assert not faults


def resize(page, width):
    page.set_viewport_size({"width": width, "height": 800})


def at_every_width(page):
    """This also checks that the page fits each width, and that a table which does not fit says so."""
    for width in (*WIDTHS[1:], WIDTHS[0]):
        resize(page, width)
        page.wait_for_function(
            """() => document.documentElement.scrollWidth <= innerWidth
            && [...document.querySelectorAll("article table")].every(table => {
                const wrapper = table.closest(".table-wrapper"), wide = table.offsetWidth > wrapper.clientWidth + 2;
                const says = getComputedStyle(wrapper).overflowX == "auto" && !wrapper.previousElementSibling.hidden;
                return wrapper.getBoundingClientRect().right <= innerWidth && (says || !wide);
            })"""
        )
        yield width


def fits(page):
    assert list(at_every_width(page))
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0 && image.alt)"), page.url


def follow(page, link):
    link.click()
    page.wait_for_load_state()
    return urlsplit(page.url).path.rpartition("/")[2]


def listed(page):
    return page.locator("#run-list tbody input")


def plotted(page, plot, what):
    page.wait_for_selector(f"#{plot} .scatterlayer .trace", state="attached")
    return page.evaluate(f"document.getElementById('{plot}').data.flatMap(trace => {what})")


def downloaded(page, button):
    with page.expect_download() as download:
        page.click(button)
    return list(csv.DictReader(download.value.path().read_text(encoding="utf-8-sig").splitlines()))


def test_a_reader_finds_a_run_compares_it_and_reaches_its_study(page):
    page.goto("index.html")
    follow(page, page.get_by_role("link", name="browse the runs"))
    expect(page.locator(".dt-info")).to_contain_text(f"of {len(SHOWN_RUNS)}")
    for name, value in (("rg", "0.089"), ("eta", "0.8"), ("gamma", "5/3")):
        page.select_option(f"[name={name}]", value)
    with_a_path = page.locator("#run-list tr:has(td:nth-child(5):has-text('±')) input").all()
    assert set(plotted(page, "paths", "trace.customdata ?? []")) == {box.input_value() for box in with_a_path}
    for words in ("Table 1", "half plane"):
        page.locator("#run-list tr", has_text=words).get_by_role("checkbox").check()
    page.click("#compare")
    expect(page.locator("#curve-perp .scatterlayer .trace")).to_have_count(6)
    for _ in at_every_width(page):
        page.locator("#curve-par").scroll_into_view_if_needed()

    table = pd.read_csv(ROOT / "tables/table1.csv").set_index(["rg_over_lc", "eta"]).loc[0.089, 0.8]
    first, second = downloaded(page, "#download")
    assert (first["run"], second["run"], second["field"]) == (RUN, OTHER_RUN, "Nested grids, half plane")
    assert [float(first[name]) for name in table.index] == pytest.approx(list(table), rel=1e-4)
    assert 3 * plotted(page, "curve-perp", "trace.x.length == 2 ? trace.y : []")[0] == pytest.approx(
        table.lambda_perp, 1e-4
    )
    curves = pd.DataFrame(downloaded(page, "#download-curves")).query("run == @RUN and axis == 'par'")
    assert 3 * float(curves.d.iloc[-1]) == pytest.approx(table.lambda_par, rel=0.05)

    page.goto(page.url.replace("0.089", "8.9e-2").partition("#")[0])  # as if shared
    expect(page.locator("#run-list input:checked")).to_have_count(2)
    expect(page.locator("[name=rg]")).to_have_value("0.089")
    assert follow(page, page.locator("#ticked a").last) == f"{OTHER_RUN}.html"
    expect(page.locator("h1")).to_have_text("rg = 0.089, η = 0.8, γ = 5/3")
    assert "Converged" in page.inner_text(".lead")
    assert plotted(page, "curve-par", "trace.y")
    fits(page)
    assert follow(page, page.locator('.uses a[href*="study-half-plane"]').first) == "study-half-plane.html"
    expect(page.locator("h1")).to_contain_text("half plane")
    assert len(page.inner_text(".about")) > 40 and "λ⊥" in page.inner_text("article")
    fits(page)


def test_runs_are_sorted_and_a_point_leads_to_its_run(page):
    page.goto("runs.html?use=table-2&eta=1&ticked=no-such-run")
    expect(listed(page)).to_have_count(8)
    for _ in range(2):
        page.locator("#run-list th").nth(4).click()
    expect(listed(page).first).to_have_value("rg4p45e0_eta1")
    assert page.url.endswith("runs.html?eta=1&use=table-2&sort=-lambda_par")
    assert len(downloaded(page, "#download")) == 8

    page.click("[type=reset]")
    page.fill("[name=words]", "Runge-free")
    expect(page.locator("#run-list")).to_contain_text("No run matches")
    page.fill("[name=words]", "tolerance1e-03")
    expect(page.locator("#run-list tbody tr")).to_contain_text(["Not converged"])
    assert "±" not in page.inner_text("#run-list") and not page.is_visible("#paths")

    page.fill("[name=words]", OTHER_RUN)
    point = page.locator("#paths .scatterlayer .point").first
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    if page.evaluate("matchMedia('(pointer: coarse)').matches"):
        page.touchscreen.tap(x, y)
    else:
        page.mouse.move(x, y)
        expect(page.locator("#paths .hovertext")).to_contain_text("η = 0.8")
        page.mouse.click(x, y)
    page.wait_for_url(f"**/runs/{OTHER_RUN}.html")


def test_a_short_run_shows_only_what_it_measures(page):
    page.goto("runs.html?rg=1e-8&eta=0.5&gamma=3/2")
    expect(listed(page)).to_have_count(1)
    cells = page.locator("#run-list td").all_inner_texts()
    assert cells[4:6] == ["–", "–"] and cells[-1].startswith("First plateau")
    assert plotted(page, "paths", "trace.meta ?? []") == ["first_plateau"]


@pytest.mark.parametrize(
    ("run", "link", "heading"),
    [(RUN, "table-1", "Table 1"), ("lines_eta0p5_unit", "study-methods", "Field lines")],
)
def test_a_run_leads_to_the_table_that_uses_it(page, run, link, heading):
    page.goto(f"runs/{run}.html")
    follow(page, page.locator(f'.uses a[href*="{link}"]'))
    section = page.locator("section:target, section:has(> span:target)")
    expect(section).to_contain_text(heading)
    expect(section.locator("table")).to_be_in_viewport()


def test_table_1_keeps_its_headings_and_first_column(page):
    page.goto("tables.html")
    wrapper = page.locator(".table-wrapper").first
    for _ in at_every_width(page):
        wrapper.evaluate("box => { box.scrollIntoView({block: 'center'}); box.scrollTo(1e4, 1e4); }")
        for cell in ("thead th:last-child", "tr:last-child > th:first-child", "tr:last-child > td:last-child"):
            expect(wrapper.locator(cell).last).to_be_in_viewport(ratio=0.9)


def test_an_entry_leads_to_its_fit_and_a_cause_to_its_evidence(page):
    page.goto("tables.html")
    entry = page.locator("table").last.locator("tbody tr").nth(3).locator("td a").filter(has_text="±").last
    value = entry.inner_text()
    assert follow(page, entry) == "fits.html"
    fit = page.locator(":target")
    expect(fit).to_be_in_viewport()
    expect(fit).to_contain_text(f"1/λ⊥ = 1/λ₁ + B0²/(λ0,⊥ δB²) gives λ0,⊥ = {value}")
    runs = [link.get_attribute("href") for link in fit.locator("a").all()]
    assert runs == [f"runs/rg8p9e-2_eta{eta}.html" for eta in ("0p2", "0p5", "0p8", "1")]
    fits(page)

    page.goto("tables.html")
    follow(page, page.locator("tr", has_text="0.0267").first.get_by_role("link", name="half plane").first)
    expect(page.locator(":target")).to_be_in_viewport()
    for words in ("λ⊥ at rg = 0.0267, η = 0.2", "Cause: the half plane"):
        expect(page.locator(":target")).to_contain_text(words)
    fits(page)
    assert follow(page, page.locator(":target a")) == "study-half-plane.html"


def test_the_code_of_a_figure_is_a_highlighted_page(page):
    page.goto("figures.html")
    fits(page)
    follow(page, page.locator("#figure-7").get_by_role("link", name="Code"))
    assert page.inner_text("pre").strip() == read(ROOT / "replicate/paper/figures/figure_07.py").strip()
    assert page.locator("pre .k").count()
    fits(page)


@pytest.mark.parametrize(
    ("width", "words", "found"),
    [
        (390, "--ghosts", "docs/commands.html#parameter-ghosts"),
        (800, "rg2p67e-5_eta0p5_stage3", f"runs/{POOLED}.html"),
        (1024, "perpendicular diffusion coefficient", "docs/estimate.html"),
        (1280, "--overlay", "docs/commands.html#replicate-build--overlay"),
    ],
)
def test_a_search_leads_to_the_place(page, width, words, found):
    resize(page, width)
    page.goto("studies.html")
    if page.is_visible(".nav-overlay-icon"):
        page.click(".nav-overlay-icon")
    page.fill("input[name=q]", words)
    page.keyboard.press("Enter")
    follow(page, page.locator(".search a").first)
    assert page.url.endswith(found)
    if "#" in found:
        expect(page.locator(":is(li, tr):has(:target)")).to_be_in_viewport()
        expect(page.locator(":is(li, tr):has(:target)")).to_contain_text(words)


def test_a_result_for_a_word_of_the_theme_s_icons_opens(page):
    page.goto("search.html?q=mode")
    follow(page, page.locator('.search a[href="docs/method.html"]'))
    expect(page.locator("article .highlighted").first).to_be_visible()


def test_the_other_pages_fit(page):
    """Each once, served or as a file."""
    names = ["index", "numbers", "README", *(f"docs/{file.stem}" for file in sorted((ROOT / "docs").glob("*.md")))]
    page.goto("studies.html")
    for name in names[page.url.startswith("file") :: 2]:
        page.goto(f"{name}.html")
        fits(page)
