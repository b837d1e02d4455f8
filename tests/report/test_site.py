"""The site, as built in a fresh clone."""

import re
import shutil

import pytest
from playwright.sync_api import sync_playwright
from support.commands import skip_unless
from support.servers import http_server

from replicate.pipeline.targets import declared_runs

pytestmark = pytest.mark.slow


def test_every_link_of_the_site_is_to_one_of_its_files(built):
    pages = list((built / "site").rglob("*.html"))
    assert len(pages) >= len(declared_runs()) + 6 + len(list((built / "docs").glob("*.md")))
    for page in pages:
        for path, anchor in re.findall(r'(?:href(?!="https:)|src)="(?!data:)([^"#]*)#?([^"]*)"', page.read_text()):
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
        assert "agree" in page.inner_text(".lead") and page.get_attribute("img", "src").endswith(
            "figure-half-plane.png"
        )
        assert "What does not" in page.inner_text("main") and page.locator(".causes li").count() > 10
        for name, selector, count in (
            ("Findings", "h1#findings", 1),
            ("Docs", "td a", len(list((built / "docs").glob("*.md")))),
            ("Figures", "figure", 17),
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
