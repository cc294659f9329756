"""The workbench's page as its tests use it. Everything waits on a condition, so a slow machine only takes longer."""

import base64
import json
import time

PATIENCE = 120  # seconds
CONTROL, RELEASE = "\ue009", "\ue000"

DROP = """
const dataTransfer = new DataTransfer();
for (const [name, encoded] of arguments) {
  dataTransfer.items.add(new File([Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0))], name));
}
document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
"""

# The answers are the library's own. They ignore an abort, as one that is already on its way would.
HOLD = """
const { host } = await import("host");
const send = host.send;
window.held = [];
window.stopHolding = () => (host.send = send);
host.send = async (request, signal) => {
  if (request.op !== arguments[0]) return send(request, signal);
  const answer = await send(request, new AbortController().signal);
  return new Promise((resolve, reject) => {
    held.push({ give: () => resolve(answer), crash: () => reject(new Error("crash")) });
  });
};
"""

NEXT_FRAME = "await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));"


def by_id(name):
    """The selector of a part of the form, whose id may have slashes."""
    return f"[id={json.dumps(name)}]"


def wait_until(look, is_right, wanted):
    deadline = time.monotonic() + PATIENCE
    while not is_right(seen := look()):
        assert time.monotonic() < deadline, f"waited for {wanted}, and last saw {seen!r}"
        time.sleep(0.05)
    return seen


class Page:
    def __init__(self, browser, url, downloads):
        self.browser = browser
        self.url = url
        self.downloads = downloads

    def open(self):
        self.browser.visit(self.url)
        self.sees("#start, #work")

    def forget(self):
        """Makes the next visit a first one."""
        self.browser.script("localStorage.clear(); sessionStorage.clear()")

    def reload(self):
        self.browser.call("/refresh")
        self.sees("#start, #work")

    def start(self, builtin="d2487-17", variant="county"):
        """Starts a variant, or a copy if it has no name."""
        self.click(f'#builtin option[value="{builtin}"]')
        if variant:
            self.replace("#variant-id", variant)
        self.click("#start-variant" if variant else "#start-copy")
        self.verdict("proved")
        self.sees("#section-nodes")

    def text(self, selector):
        """The text of the first match that is shown and is not marked as out of date; otherwise None."""
        return self.browser.script(
            """const isLive = (found) => found.checkVisibility() && !found.closest(".stale, [inert]");
            const found = [...document.querySelectorAll(arguments[0])].find(isLive);
            return found ? found.innerText ?? found.textContent : null""",
            selector,
        )

    def sees(self, selector, *phrases):
        def has_all(text):
            return text is not None and all(phrase in text for phrase in phrases)

        return wait_until(lambda: self.text(selector), has_all, f"{selector} with {phrases}")

    def until(self, expression, wanted=True):
        wait_until(
            lambda: self.browser.script(f"return {expression}"), lambda it: it == wanted, f"{wanted!r}: {expression}"
        )

    def value(self, selector):
        return self.browser.script("return document.querySelector(arguments[0])?.value", selector)

    def has_value(self, selector, wanted):
        wait_until(lambda: self.value(selector), lambda it: it == wanted, f"{selector} to be {wanted!r}")

    def verdict(self, state):
        return self.sees(f'#verdict[data-state="{state}"]')

    def click(self, selector):
        self.sees(selector.split(" option")[0])
        wait_until(
            lambda: self.browser.script("return !!document.querySelector(arguments[0])", selector), bool, selector
        )
        self.browser.click(selector)

    def click_label(self, picture, label):
        """Clicks on the point of a picture where a label is written."""
        x, y = self.browser.script(
            """const labels = [...document.querySelectorAll(`${arguments[0]} text`)];
            const box = labels.find((label) => label.textContent === arguments[1]).getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2].map(Math.round)""",
            picture,
            label,
        )
        press = [{"type": kind, "button": 0} for kind in ["pointerDown", "pointerUp"]]
        steps = [{"type": "pointerMove", "x": x, "y": y}, *press]
        self.browser.call("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def is_in_view(self, selector):
        return self.browser.script(
            """const part = document.querySelector(arguments[0]);
            const box = part.getBoundingClientRect();
            return document.elementsFromPoint(box.x + box.width / 2, box.y + box.height / 2).includes(part)""",
            selector,
        )

    def replace(self, selector, text):
        """Types over a field."""
        self.sees(selector)
        self.browser.type(selector, f"{CONTROL}a{RELEASE}{text}")

    def paste(self, selector, text):
        """Replaces a field's text in one step, however slow the machine is."""
        self.click(selector)
        self.browser.script(
            "document.activeElement.select(); document.execCommand('insertText', false, arguments[0])", text
        )

    def rule_text(self):
        """The file, as the TOML view shows it."""
        self.click("#tab-toml")
        return self.value("#toml")

    def drop(self, name, contents):
        self.drop_all({name: contents})

    def drop_all(self, files: dict[str, str | bytes]) -> None:
        encoded = []
        for name, contents in files.items():
            data = contents.encode() if isinstance(contents, str) else contents
            encoded.append([name, base64.b64encode(data).decode()])
        self.browser.script(DROP, *encoded)

    def download(self, name, *buttons):
        """Clicks the buttons, and gives the file that arrives."""
        path = self.downloads / name
        path.unlink(missing_ok=True)
        for button in buttons:
            self.click(button)
        wait_until(lambda: path.exists() and path.stat().st_size > 0, bool, f"the download {name}")
        return path

    def hold(self, operation):
        """Keeps the answers to one operation from the page, until `release` lets each go."""
        self.browser.script(HOLD, operation)

    def release(self, index, how="give"):
        self.until(f"held.length > {index}")
        self.browser.script(f"held[{index}].{how}(); {NEXT_FRAME}")

    def stop_holding(self):
        self.browser.script("stopHolding()")
