"""Lays reports out in a real browser, and measures them."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from taktline.report.writing import export, export_work_sheets
from tests.support.plans import AWKWARD_TEXTS, chassis, plan_of

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync"
OFFLINE = "--disable-background-networking --disable-component-update"
MEASURE = """<script>
document.querySelectorAll("details").forEach(details => details.open = true);
const faults = [];
for (const svg of document.querySelectorAll("svg")) {
  const boxes = [...svg.querySelectorAll("text")].map(text => [text, text.getBBox(), +text.getAttribute("font-size")]);
  boxes.forEach(([text, a, size], index) => {
    const {width, height} = svg.viewBox.baseVal;
    if (a.x < 0 || a.y < 0 || a.x + a.width > width || a.y + a.height > height) faults.push(`cut: ${text.textContent}`);
    for (const [other, b, otherSize] of boxes.slice(0, index)) {
      const apart = Math.abs(text.getAttribute("y") - other.getAttribute("y")) >= 0.8 * Math.min(size, otherSize);
      if (!apart && a.x < b.x + b.width && b.x < a.x + a.width)
        faults.push(`${text.textContent} on ${other.textContent}`);
    }
  });
}
for (const box of document.querySelectorAll("body, .scroll, td, th, h3"))
  if (box.scrollWidth > box.clientWidth + 1) faults.push(`too wide: ${box.textContent.slice(0, 60)}`);
document.body.textContent = JSON.stringify({faults, charts: document.querySelectorAll("svg").length});
</script>"""
NAMES = [
    "Vorderachsträger an Karosserie verschrauben",
    "安装前副车架并拧紧所有螺栓",
    "Установить топливный бак",
    "W" * 90,
]


def browse(page, *more):
    flags = [*FLAGS.split(), *OFFLINE.split(), f"--user-data-dir={page.parent / 'profile'}", *more]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return subprocess.run([BROWSER, *flags, page.as_uri()], capture_output=True, timeout=120)


def named_chassis():
    line, result = chassis()
    line.name = " ".join(NAMES)
    for number, task in enumerate(line.tasks):
        task.name = NAMES[number % len(NAMES)]
    return line, result


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_no_text_overlaps_or_is_cut_off(tmp_path, rebalanced, broken, swept, plant):
    reports = [
        named_chassis(),
        plan_of(AWKWARD_TEXTS, models=[*NAMES, "a", "b"], two_sided=False),
        plan_of([f"OP-{number:05}-FRONT" for number in range(440)], models="ABCD"),
        rebalanced,
        broken,
        swept,
        plant,
    ]
    pages = [export(line, outcome, ".html").decode() for line, outcome in reports]
    # The reports share one page, to start the browser once. Their policy would forbid the measuring script.
    page = re.sub(r"<meta http-equiv.*>", "", "".join(pages)) + MEASURE
    (tmp_path / "page.html").write_text(page, "utf-8")

    shown = browse(tmp_path / "page.html", "--window-size=1100,800", "--dump-dom")

    found = json.loads(html.unescape(re.search(r"<body>(\{.*\})", shown.stdout.decode())[1]))
    assert found == {"faults": [], "charts": page.count("<svg ")}


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_each_work_sheet_prints_on_one_page_of_a4_and_of_letter(tmp_path, broken, plant):
    crowded = plan_of([f"task {number}" for number in range(70)], per_station=70, two_sided=False)
    many_models = plan_of(list("abcdefghijkl"), models=[*NAMES, *"ABCDEF"], per_station=12)
    for task, name in zip(many_models[0].tasks, NAMES * 3, strict=True):
        task.name = name
    plans = [crowded, many_models, broken, plant]
    sheets = "".join(export_work_sheets(*plan).decode() for plan in plans)
    papers = "<style>@page a4 { size: A4 } @page letter { size: letter }</style>"
    both = f'<div style="page: a4">{sheets}</div><div style="page: letter">{sheets}</div>'
    (tmp_path / "page.html").write_text(f'<!doctype html><meta charset="utf-8">{papers}{both}', "utf-8")

    browse(tmp_path / "page.html", f"--print-to-pdf={tmp_path / 'sheets.pdf'}")

    heights = re.findall(rb"/MediaBox \[0 0 [\d.]+ (\d+)", (tmp_path / "sheets.pdf").read_bytes())
    operators = sum(outcome.plan.operator_count for _, outcome in plans)
    assert heights == [b"841"] * operators + [b"792"] * operators
