// The verdict, and under it the faults and what changed from the base.

import { actionButton, byId, element, fill, fromTemplate, sentence, targetOf } from "./dom.js";
import { lastPart } from "./files.js";

/** @import { Child } from "./dom.js" */
/** @import { Proof } from "./proof.js" */
/** @import { Tabs } from "./tabs.js" */
/** @import { Change, Comparison, Fault, InputControl, Place, Rewrite, Sample, Verdict } from "./protocol.js" */

/** Goes to a rule and loads a sample. @typedef {(place: Place | null, sample: Sample | null) => void} Follow */

const VERDICT_TITLES = {
  proving: "Proving…",
  proved: "Proved",
  faults: "Faults found",
  not_loaded: "Cannot be checked",
  not_proved: "Not proved",
};

/** What the banner says of the comparison, which may be out of view. */
const COMPARISON_LINKS = {
  same: "",
  different: "Some results differ: see what changed",
  not_proved: "What changed is not proved: see why",
};

/**
 * @param {Sample} sample
 * @param {InputControl[]} inputs
 */
export function sampleWords(sample, inputs) {
  const labelOf = (/** @type {string} */ column) => inputs.find((input) => input.column === column)?.label ?? column;
  return Object.entries(sample).map(([column, value]) => `${labelOf(column)} ${value}`).join(", ");
}

/**
 * @param {Proof} proof
 * @param {Tabs} panels
 * @param {Follow} follow
 */
export function setUpFindings(proof, panels, follow) {
  byId("show-changes").addEventListener("click", () => {
    panels.show("tab-findings");
    byId("findings").focus();
    document.getElementById("comparison")?.scrollIntoView();
  });
  byId("cancel").addEventListener("click", () => {
    proof.cancel();
    byId("retry").focus();
  });
  byId("retry").addEventListener("click", () => {
    proof.retry();
    byId("verdict").focus();
  });
  byId("skip").addEventListener("click", (event) => {
    event.preventDefault();
    byId("verdict").focus();
  });
  const panel = byId("findings");
  proof.session.addEventListener("open", () => fill(panel));
  proof.addEventListener("change", () => {
    const { verdict, failure } = proof;
    showBanner(proof);
    panel.inert = !verdict;
    panel.classList.toggle("stale", !verdict);
    if (verdict) fill(panel, faultList(verdict, follow), verdict.comparison && comparisonPart(verdict.comparison, follow), guide(verdict));
    else if (failure) fill(panel);
  });
}

/** @param {Proof} proof */
function showBanner({ verdict, failure, session }) {
  const state = verdict?.state ?? (failure ? "not_proved" : "proving");
  if (state === "proving" && byId("verdict").dataset.state === state) return;
  byId("verdict").dataset.state = state;
  byId("verdict-title").textContent = VERDICT_TITLES[state];
  fill(byId("verdict-summary"), sentence(verdict?.summary ?? failure ?? ""));
  const link = COMPARISON_LINKS[verdict?.comparison?.state ?? "same"];
  byId("show-changes").textContent = link;
  byId("show-changes").hidden = link === "";
  byId("cancel").hidden = state !== "proving";
  byId("retry").hidden = !failure || session.refused.size > 0;
}

/**
 * What to do, while there is nothing else to read.
 * @param {Verdict} verdict
 */
function guide({ state, comparison }) {
  const hasEdits = comparison?.state !== "same" || comparison.harmless.length > 0 || comparison.sections.length > 0;
  return state === "proved" && !hasEdits && fromTemplate("guide");
}

/**
 * A finding that can be clicked anywhere, or followed by its button.
 * @param {Fault | Change} finding
 * @param {Follow} follow
 * @param {string} kind
 * @param {Child[]} contents
 */
function findingCard({ place, sample }, follow, kind, contents) {
  const label = [place && "show the rule", sample && "load the sample"].filter(Boolean).join(" and ");
  const button = label && element("button", { type: "button", class: "link" }, label[0].toUpperCase() + label.slice(1));
  const made = element("li", { class: `finding ${kind}` }, contents, button);
  made.addEventListener("click", (event) => {
    const isSelecting = !targetOf(event, "button") && getSelection()?.isCollapsed === false && made.contains(getSelection()?.anchorNode ?? null);
    if (!isSelecting) follow(place, sample);
  });
  return made;
}

/**
 * @param {string | null} text
 * @param {string} [lead]
 */
function paragraph(text, lead = "") {
  return text ? element("p", {}, lead && element("span", { class: "quiet" }, `${lead} `), sentence(text)) : null;
}

/**
 * A line number means nothing in the form, so the entry is named too.
 * @param {Place} place
 */
function placeWords({ file, line, address }) {
  const inText = `${lastPart(file)}, line ${line}`;
  if (!address) return inText;
  return `In \`${address.name}\`${address.row === null ? "" : `, row ${address.row + 1}`} (${inText})`;
}

/**
 * @param {Verdict} verdict
 * @param {Follow} follow
 */
function faultList({ faults, inputs, missing_parent: parent }, follow) {
  if (faults.length === 0 && !parent) return null;
  const cards = faults.map((fault) => {
    const { kind, message, help, place, region, sample } = fault;
    return findingCard(fault, follow, "fault", [
      element("h3", {}, element("span", { class: "kind" }, kind === "load" ? "error" : kind), " ", sentence(message)),
      paragraph(region, "Soils:"),
      paragraph(sample && sampleWords(sample, inputs), "Example:"),
      paragraph(help, "To fix it:"),
      place && element("p", { class: "quiet" }, sentence(placeWords(place))),
    ]);
  });
  const choose = actionButton("Choose the file…", () => byId("parent-file").click(), { id: "open-parent" });
  const request = parent && element("div", { class: "dropzone" }, paragraph(`These rules extend \`${parent}\`. Drop that file here, or`), choose);
  return element("section", { id: "faults" }, element("h2", {}, "To fix"), request, element("ol", {}, cards));
}

/** @param {Rewrite[]} rewrites */
function rewriteTable(rewrites) {
  const rows = rewrites.map(({ old, new: now, within }) => {
    const text = (/** @type {string | null} */ line) => element("td", {}, line && element("code", {}, line));
    const verb = old === null ? "added" : now === null ? "removed" : "is now";
    const context = within.length > 0 && element("tr", {}, element("td", { colspan: 3, class: "quiet" }, sentence(`In ${within.join(", ")}:`)));
    return [context, element("tr", {}, text(old), element("td", { class: "verb" }, verb), text(now))];
  });
  return element("table", { class: "rewrites" }, rows.flat());
}

/**
 * @param {Change} change
 * @param {Follow} follow
 */
function changeCard(change, follow) {
  const symbols = change.symbols.map(({ from, to }) => element("tr", {}, element("th", { scope: "row" }, sentence(from)), element("td", {}, sentence(to))));
  return findingCard(change, follow, "change", [
    element("h3", {}, sentence(change.heading)),
    rewriteTable(change.rewrites),
    paragraph(change.why, "Why:"),
    paragraph(change.affects),
    element("table", { class: "symbols" }, symbols),
    paragraph(change.reworded),
    ...change.ratings.map((words) => paragraph(words)),
    paragraph(change.interaction),
    paragraph(change.example?.sentence ?? null, "Example:"),
    paragraph(change.alone),
  ]);
}

/**
 * @param {Comparison} comparison
 * @param {Follow} follow
 */
function comparisonPart({ state, base, summary, caveats, findings, harmless, sections }, follow) {
  const harmlessEdits = harmless.map(({ heading, rewrites }) => element("div", {}, paragraph(heading), rewriteTable(rewrites)));
  const otherChanges = sections.map(({ title, notes }) => {
    const items = notes.map((note) =>
      element("div", {}, paragraph(note.subject), (note.old ?? note.new) !== null && rewriteTable([{ ...note, within: [] }])),
    );
    return element("div", { class: "aside" }, element("h3", {}, title), items);
  });
  return element(
    "section",
    { id: "comparison", "data-state": state },
    element("h2", {}, sentence(`What changed from ${base}`)),
    element("p", { id: "comparison-summary", class: state === "not_proved" && "caution" }, sentence(summary)),
    caveats.map((caveat) => element("p", { class: "caution" }, sentence(caveat))),
    element("ol", {}, findings.map((change) => changeCard(change, follow))),
    harmless.length > 0 && element("div", { class: "aside" }, element("h3", {}, "Edits that change no result"), harmlessEdits),
    otherChanges,
  );
}
