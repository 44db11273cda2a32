"""The profiler's page in Chromium, with a real pointer. scripts/test-browser runs this."""

import re
from pathlib import Path

import pytest
from profiling import TRANSPOSE, one_liners, profile, transposes
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.select import Select
from support import KERNELS, gpgpu


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    for flag in ("--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--window-size=1500,2400"):
        options.add_argument(flag)
    with webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options) as browser:
        yield browser


@pytest.fixture
def open_page(chromium):
    def load():
        assert not re.search(r"\b(src|href)=|@import|url\(", Path("p.html").read_text())
        chromium.get(Path("p.html").resolve().as_uri())
        return chromium

    yield load
    assert chromium.get_log("browser") == []


def every(parent, selector):
    return parent.find_elements("css selector", selector)


def with_text(parent, selector, words):
    (element,) = [element for element in every(parent, selector) if words in element.get_attribute("textContent")]
    return element


def columns(pane):
    """Where the lanes' words are drawn."""
    return {box.get_attribute("x") for box in every(pane, ".request .lane rect")}


def test_lanes_are_joined_to_sectors_and_banks(open_page):
    profile(TRANSPOSE, transposes(64), "-o", "p.html")
    browser = open_page()
    naive, tiled = every(browser, ".pane")
    assert naive.rect["y"] == tiled.rect["y"] and naive.rect["x"] + naive.rect["width"] < tiled.rect["x"]
    assert (len(every(naive, ".lane path")), len(every(naive, ".sector"))) == (32, 32)
    with_text(naive, ".requests button", "global read").click()
    assert len(every(naive, ".sector")) == 4 and "4 sectors, the least possible" in naive.text

    assert len(columns(tiled)) == 1 and "32 wavefronts where 1 would do" in tiled.text
    with_text(tiled, ".line", "tile[y][x] =").click()
    with_text(tiled, ".requests button", "local write").click()
    assert len(columns(tiled)) == 32
    every(tiled, "[aria-label='next request']")[0].click()
    every(tiled, "[aria-label='next request']")[0].click()
    assert "Request 2: warp 1" in tiled.text

    Select(every(tiled, "select")[0]).select_by_visible_text("padded")
    assert "Nothing to mend" in every(browser, ".pane")[1].text
    every(browser, ".toggle")[0].click()
    assert [Select(chooser).first_selected_option.text for chooser in every(browser, "select")] == ["padded"]


def test_stepping_through_barriers(open_page):
    one_liners(["t[i] = a[i]; barrier(CLK_LOCAL_MEM_FENCE); if (i < 32) b[i] = t[i] + t[i + 32];"], size=(64,), group=(64,), flags=["-o", "p.html"])
    browser = open_page()
    assert [caption.text for caption in every(browser, "figcaption")] == ["work-items", "global a, read", "local t, written"]
    every(browser, "[aria-label='next step']")[0].click()
    assert "from the barrier on line 2 to the end" in every(browser, ".phases")[0].text
    webdriver.ActionChains(browser).move_to_element(every(with_text(browser, "figure", "local t"), "[data-items]")[37]).perform()
    assert every(browser, ".status")[0].text == "local t at byte 148: read by work-item 5"
    assert [len(every(figure, ".lit")) for figure in every(browser, "figure")] == [1, 2, 1]


def test_every_line_of_two_labs_can_be_chosen(open_page):
    Path("<b>.cl").write_text((KERNELS / "Addition.cl").read_text().replace("(0);", "(0); // </script><img onerror=alert(1)> <!--"))
    gpgpu("profile", "<b>.cl", "ParticleSystemTuned.cl", "--particles", 99, "-o", "p.html", status=2)  # a flag of one lab only
    gpgpu("profile", "<b>.cl", "PerlinNoiseTuned.cl", "--warp", 64, "-o", "p.html")
    browser = open_page()
    assert "</script><img onerror=alert(1)>" in every(browser, ".pane")[0].text and not every(browser, "img")
    assert browser.execute_script("""
        let pictures = 0;
        for (const line of document.querySelectorAll(".line")) {
            line.click();
            pictures += line.closest(".pane").querySelectorAll(".request circle").length === 64;
        }
        return pictures;""") >= 8
