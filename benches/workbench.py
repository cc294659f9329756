"""Times the workbench from an edit to its verdict: `python3 benches/workbench.py PATH_TO_USCS PATH_TO_HTML`.

Give it a release build. The time runs from the keystroke's event to the end of the frame that shows the verdict.
The edits move D2487's threshold of fines, one branch at a time, so every second verdict has a gap.
"""

import os
import pathlib
import statistics
import sys
import tempfile
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "tests/browser"))

from chromium import Browser, chromium, workbench

MOVES = 10
SECONDS_BETWEEN_EDITS = 0.5

TIME_EDIT = """
const [id, before, after] = arguments;
const field = document.getElementById(id);
const verdict = document.getElementById("verdict");
field.focus();
const at = field.value.indexOf(before);
if (at < 0) throw new Error(`${id} does not have ${before}`);
field.setRangeText(after, at, at + before.length, "end");
const start = performance.now();
field.dispatchEvent(new Event("input", { bubbles: true }));
await new Promise((resolve) => {
  new MutationObserver((_, observer) => {
    if (verdict.dataset.state === "proving") return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(resolve));
  }).observe(verdict, { attributes: true });
});
return [performance.now() - start, verdict.dataset.state, document.getElementById("comparison").dataset.state];
"""


def time_edits(browser: Browser, url: str, in_form: bool) -> list[float]:
    """Milliseconds for each edit, in the form of a variant or in the TOML of a copy."""
    browser.visit(url)
    browser.wait_for("#builtin option[value=d2487-17]")
    browser.click("#builtin option[value=d2487-17]")
    browser.click("#start-variant" if in_form else "#start-copy")
    browser.wait_for("#verdict[data-state=proved]")
    browser.wait_for("[id='nodes/mineral/0/when']")
    if not in_form:
        browser.click("#tab-toml")
    times = []
    for limit in range(50, 50 - MOVES, -1):
        for row, sign in enumerate(["<", ">="]):
            field, quote = (f"nodes/mineral/{row}/when", "") if in_form else ("toml", '"')
            before, after = (f"{quote}fines {sign} {value}{quote}" for value in [limit, limit - 1])
            time.sleep(SECONDS_BETWEEN_EDITS)
            milliseconds, *states = browser.script(TIME_EDIT, field, before, after)
            # Once the gap is closed, a copy still breaks its claims. A variant inherits none.
            assert states == ["proved" if in_form and row == 1 else "faults", "different"], states
            times.append(milliseconds)
    return times


def report(form: str, view: str, times: list[float], target: int) -> None:
    median = statistics.median(times)
    outcome = "met" if median <= target else "MISSED"
    print(f"{form}, {view}: median {median:.0f} ms, first {times[0]:.0f} ms, slowest {max(times):.0f} ms", end="; ")
    print(f"target {target} ms: {outcome}")


def main(uscs: str, html: str) -> None:
    page = pathlib.Path(html).resolve().as_uri()
    for form, target in [("uscs workbench", 100), ("the single file", 300)]:
        for view, in_form in [("the form of a variant", True), ("the TOML of a copy", False)]:
            with tempfile.TemporaryDirectory() as name:
                folder = pathlib.Path(name)
                with chromium(folder) as browser, workbench(os.path.abspath(uscs), folder=folder) as served:
                    url = served if form == "uscs workbench" else page
                    report(form, view, time_edits(browser, url, in_form), target)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
