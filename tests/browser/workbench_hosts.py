"""What the workbench's two forms do when a proof is long or the library stops.

Run `python3 tests/browser/workbench_hosts.py PATH_TO_USCS PATH_TO_HTML`.
`workbench.py` tests the page's ordinary use.
"""

import base64
import os
import pathlib
import re
import sys
import tempfile
import unittest

from chromium import chromium, workbench

USCS = os.path.abspath(sys.argv.pop(1))
HTML = pathlib.Path(sys.argv.pop(1)).resolve()
WHEN = "[id='nodes/mineral/0/when']"
SELECT_ALL = "\ue009a\ue000"

QUICK = """format = 2
id = "small"
start = "soil"
[nodes.soil]
branches = [{ when = "fines > 50", symbol = "F", name = "fine" }, { otherwise = true, symbol = "C", name = "coarse" }]
"""

PASTE = """
const box = document.getElementById("toml");
box.value = arguments[0];
box.dispatchEvent(new Event("input"));
"""

# The timer would not fire before the verdict if the proof held up the page.
CANCEL_SOON = """
await new Promise((resolve) => setTimeout(resolve, 200));
const { state } = document.getElementById("verdict").dataset;
document.getElementById("cancel").click();
return state;
"""

# A module whose one function, `trap`, is the instruction `unreachable`, in which a panic ends.
TRAP = "0061736d01000000 010401600000 03020100 07080104747261700000 0a05010300000b"


def slow_rules():
    """Each pair of independent tests doubles the regions, so the proof runs for seconds."""
    numbers = range(45)
    condition = " && ".join(f"(a{number} > 1 || b{number} > 1)" for number in numbers)
    inputs = (f"[inputs.{letter}{number}]\nmin = 0\nmax = 2\n" for number in numbers for letter in "ab")
    return QUICK.replace("fines > 50", condition) + "".join(inputs)


def page_that_crashes(operation, text):
    """The single file, but its worker traps on any request for `operation` that has `text`."""
    fault = f"""
        const works = wasm_bindgen.reply;
        const bytes = new Uint8Array({list(bytes.fromhex(TRAP))});
        const {{ trap }} = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
        wasm_bindgen.reply = (request) =>
            JSON.parse(request).op === {operation!r} && request.includes({text!r}) ? trap() : works(request);
    """
    page = HTML.read_text(encoding="utf-8")
    worker = re.search(r'id="uscs-worker">([^<]+)', page)[1]
    return page.replace(worker, base64.b64encode(base64.b64decode(worker) + fault.encode()).decode())


class Hosts(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.browser = self.enterContext(chromium(self.folder))

    def open_copy(self, page):
        copy = self.folder / "workbench.html"
        copy.write_text(page, encoding="utf-8")
        self.browser.visit(copy.as_uri())

    def start(self, button):
        self.browser.wait_for("#builtin option[value=d2487-17]")
        self.browser.click("#builtin option[value=d2487-17]")
        self.browser.click(button)
        self.wait_for_verdict("proved")
        self.browser.wait_for(WHEN)

    def wait_for_verdict(self, state):
        self.browser.wait_for(f"#verdict[data-state={state}]")

    def value(self, selector):
        return self.browser.script("return document.querySelector(arguments[0]).value", selector)

    def paste_rules(self, text):
        self.browser.script(PASTE, text)

    def cancel_a_long_proof(self):
        self.start("#start-copy")
        self.browser.click("#tab-toml")
        self.assertEqual(self.browser.script(PASTE + CANCEL_SOON, slow_rules()), "proving")
        self.wait_for_verdict("not_proved")
        self.assertIn("cancelled", self.browser.text("#verdict"))
        self.assertEqual(self.value("#toml"), slow_rules())
        self.paste_rules(QUICK)
        self.wait_for_verdict("proved")
        self.assertEqual(self.browser.log(), [])

    def test_the_program_cancels_a_long_proof(self):
        self.browser.visit(self.enterContext(workbench(USCS, folder=self.folder)))
        self.cancel_a_long_proof()

    def test_the_file_cancels_a_long_proof(self):
        self.browser.visit(HTML.as_uri())
        self.cancel_a_long_proof()

    def test_the_file_works_by_itself_with_no_network(self):
        self.assertLess(HTML.stat().st_size, 10_000_000)
        conditions = {"offline": True, "latency": 0, "throughput": 0}
        self.browser.call("/chromium/network_conditions", network_conditions=conditions)
        self.open_copy(HTML.read_text(encoding="utf-8"))
        self.start("#start-variant")
        self.assertFalse(self.browser.script("return navigator.onLine"))
        self.assertEqual(self.browser.script("return performance.getEntriesByType('resource').length"), 0)
        self.assertEqual(self.browser.log(), [])

    def test_a_crash_in_a_proof_loses_no_edit(self):
        self.open_copy(page_that_crashes("verdict", "fines < 45"))
        self.start("#start-variant")
        self.browser.type(WHEN, SELECT_ALL + "fines < 45")
        self.wait_for_verdict("not_proved")
        self.assertIn("unreachable", self.browser.text("#verdict"))
        self.browser.click("#tab-toml")
        self.assertIn('"fines < 45"', self.value("#toml"))
        self.paste_rules(self.value("#toml").replace("fines < 45", "fines < 50"))
        self.wait_for_verdict("proved")

    def test_an_edit_that_crashes_is_kept_over_a_reload(self):
        self.open_copy(page_that_crashes("edit", "fines < 45"))
        self.start("#start-variant")
        self.browser.type(WHEN, SELECT_ALL + "fines < 45")
        self.browser.wait_for("#notice-edit")
        self.wait_for_verdict("not_proved")
        self.assertEqual(self.value(WHEN), "fines < 45")
        self.open_copy(HTML.read_text(encoding="utf-8"))
        self.wait_for_verdict("faults")
        self.browser.click("#tab-toml")
        self.assertIn('"fines < 45"', self.value("#toml"))

    def test_an_edit_stays_on_the_page_when_the_program_stops(self):
        with workbench(USCS, folder=self.folder) as url:
            self.browser.visit(url)
            self.start("#start-variant")
        self.browser.type(WHEN, SELECT_ALL + "fines < 45")
        self.browser.wait_for("#notice-edit")
        self.assertIn("no connection", self.browser.text("#notice-edit"))
        self.wait_for_verdict("not_proved")
        self.assertEqual(self.value(WHEN), "fines < 45")


if __name__ == "__main__":
    unittest.main()
