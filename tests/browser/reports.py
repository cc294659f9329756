"""Drives the report and the comparison page in Chromium: `python3 tests/browser/reports.py PATH_TO_USCS`.

It needs `chromium` and `chromedriver` on the PATH, and nothing outside Python's own library.
"""

import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

from chromium import chromium

USCS = os.path.abspath(sys.argv.pop(1))
MARKUP = "<img src=x onerror=console.error(1)>"
SAMPLES = 2000

# Pairs of texts in one picture that overlap, and texts that leave it.
COLLISIONS = """
const faults = [];
for (const svg of document.querySelectorAll("svg")) {
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll("text")].map((text) => [text, text.getBoundingClientRect()]);
  texts.forEach(([text, a], index) => {
    const isOutside = a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom;
    if (isOutside) faults.push(text.textContent);
    for (const [other, b] of texts.slice(0, index)) {
      const slanted = [text, other].some((it) => /rotate\\((?!-90)/.test(it.getAttribute("transform") ?? ""));
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (!slanted && across > 1 && down > 2) faults.push(text.textContent + " / " + other.textContent);
    }
  });
}
return faults;
"""


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder, ignore_errors=True)
        rows = [
            f"S{n},{n % 10},{50 + n % 40},{25 + n % 70},{12 + n % 9}" for n in range(1, SAMPLES)
        ]
        (cls.folder / "t.csv").write_text(
            "\n".join(["id,gravel,fines,ll,pl", f"{MARKUP},16,22,32,26", *rows])
        )
        shutil.copy(pathlib.Path(__file__).resolve().parents[2] / "examples/sieves.csv", cls.folder)
        cls.browser = cls.enterClassContext(chromium(cls.folder))

    def tearDown(self):
        self.assertEqual(self.browser.log(), [])

    def show(self, command, name):
        run = subprocess.run(
            [USCS, *command.split(), "-o", name],
            cwd=self.folder,
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertLess(run.returncode, 2, run.stderr)
        self.browser.visit((self.folder / name).as_uri())

    def column(self, index):
        shown = "[...document.querySelectorAll('#samples tbody:not([hidden])')]"
        return self.browser.script(f"return {shown}.map((body) => body.rows[0].cells[{index}].textContent)")

    def test_the_report_sorts_filters_and_opens_a_path(self):
        self.show("report t.csv", "report.html")
        self.assertEqual(len(self.column(0)), SAMPLES)
        for descending in [False, True]:
            self.browser.click("th:nth-child(4) button")
            gravel = [float(cell) for cell in self.column(3)]
            self.assertEqual(gravel, sorted(gravel, reverse=descending))
        self.browser.type("#filter", "silty gravel")
        self.assertEqual(self.column(0), [MARKUP])
        detail = "tbody:not([hidden]) .detail"
        self.assertEqual(self.browser.text(detail), "")
        self.browser.click("tbody:not([hidden]) button")
        self.assertIn("PI 6 is under the A-line's 8.76", self.browser.text(detail))
        self.assertEqual(self.browser.script("return document.images.length"), 0)
        self.browser.script("dispatchEvent(new Event('beforeprint'))")
        self.assertEqual(
            self.browser.script("return document.querySelectorAll('#printed section').length"), 1
        )
        self.browser.click("option[value=error]")
        self.assertEqual(self.column(0), [])

    def test_the_comparison_shows_its_verdict_and_areas(self):
        self.show("diff d2487-17 is-1498 --data t.csv", "diff.html")
        self.assertIn("They classify differently", self.browser.text(".verdict"))
        self.assertGreater(self.browser.script("return document.querySelectorAll('figure svg').length"), 0)
        self.assertEqual(self.browser.script(COLLISIONS), [])

    def test_the_comparison_keeps_the_rule_lines_behind_a_fold(self) -> None:
        self.show("diff d2487-11-as-printed d2487-17", "diff.html")
        line = ".finding details:last-child pre"
        self.assertEqual(self.browser.text(line), "")
        self.browser.click(".finding details:last-child summary")
        self.assertNotEqual(self.browser.text(line), "")
        self.browser.script("for (const fold of document.querySelectorAll('details')) fold.open = true")
        self.assertEqual(self.browser.script(COLLISIONS), [])

    def test_a_cell_of_the_matrix_leads_to_its_witness(self) -> None:
        self.show("diff d2487-17 aashto-m145", "matrix.html")
        self.browser.click(".possible a")
        self.assertIn("PT A-8", self.browser.text("tr:target"))

    def test_no_label_is_clipped_or_overlaps_another(self):
        for rules in ["d2487-17", "is-1498"]:
            for picture in [
                "flowchart",
                "plasticity sieves.csv",
                "plasticity --ll 450 --pl 60",
                "gradation sieves.csv",
                "gradation sieves.csv --id TP-2",
            ]:
                with self.subTest(rules=rules, picture=picture):
                    self.show(f"draw {picture} --rules {rules}", "picture.svg")
                    self.assertEqual(self.browser.script(COLLISIONS), [])
        for picture in [
            "flowchart --rules aashto-m145",
            "flowchart --rules d2488",
            "flowchart --rules usda-texture",
            "plasticity sieves.csv --rules aashto-m145",
            "gradation sieves.csv --rules usda-texture",
            "texture --rules usda-texture --silt 40 --clay 20",
        ]:
            with self.subTest(picture=picture):
                self.show(f"draw {picture}", "picture.svg")
                self.assertEqual(self.browser.script(COLLISIONS), [])


if __name__ == "__main__":
    unittest.main()
