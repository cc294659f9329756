// A sample's class, with the steps that lead to it.

import { element, sentence } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { InputControl, Trial } from "./protocol.js" */

/** @typedef {{when: string, holds: boolean | null, reason: string, to: string, cite: string | null}} TracedBranch */
/** @typedef {{node: string, ask: string | null, cite: string | null, taken: TracedBranch | null, others: TracedBranch[]}} TracedStep */
/** @typedef {{label: string, value: string | null, needs: string[], cite: string | null, branches: TracedBranch[]}} TracedRating */

/**
 * The parts of the JSON of `uscs explain` that are laid out here.
 * @typedef {object} Explanation
 * @property {string} [status]
 * @property {string[]} [needs]
 * @property {{symbol: string, name: string | null}[]} [candidates]
 * @property {string[]} [warnings]
 * @property {Record<string, number | null>} [outputs]
 * @property {TracedStep[]} [steps]
 * @property {TracedRating[]} [rating_steps]
 * @property {{footnote: string, cite: string | null, effect: string, reason: string}[]} [footnotes]
 */

/** @param {string | null} cite */
function clause(cite) {
  return cite ? element("span", { class: "quiet" }, ` (${cite})`) : null;
}

/** @param {TracedBranch} branch */
function branchLine({ when, holds, reason, to, cite }) {
  const state = holds === null ? "Undecided" : holds ? "Holds" : "Fails";
  // Why a branch is undecided is said once, under "Missing".
  const why = holds !== null && ` as ${reason}`;
  return element("p", {}, `${state}: `, element("code", {}, when), why, holds ? [" → ", element("strong", {}, to), clause(cite)] : null);
}

/** @param {TracedStep} step */
function stepItem({ node, ask, cite, taken, others }) {
  const question = element("button", { type: "button", class: "link", "data-node": node }, ask || node);
  return element("li", {}, question, clause(cite), (taken ? [taken] : others).map(branchLine));
}

/**
 * @param {string[]} columns
 * @param {InputControl[]} inputs
 */
function testNames(columns, inputs) {
  return columns.map((name) => inputs.find(({ column }) => column === name)?.label ?? name).join(", ");
}

/**
 * @param {TracedRating} rating
 * @param {InputControl[]} inputs
 */
function ratingItem({ label, value, needs, cite, branches }, inputs) {
  const whyNone = needs.length > 0 ? `needs ${testNames(needs, inputs)}` : "not rated";
  const outcome = value === null ? whyNone : element("strong", {}, value);
  const deciding = branches.filter(({ holds }) => holds);
  return element("li", {}, `${label}: `, outcome, clause(cite), (deciding.length > 0 ? deciding : branches).map(branchLine));
}

/**
 * @param {string} id
 * @param {string} title
 * @param {"ol" | "ul"} tag
 * @param {HTMLElement[]} items
 */
function titledList(id, title, tag, items) {
  return items.length > 0 && element("section", { id }, element("h3", {}, title), element(tag, {}, items));
}

/**
 * An indented line is a detail, whose columns are lined up with spaces.
 * @param {string} line
 */
function whyNotLine(line) {
  return element("p", { class: line.startsWith("   ") && "detail" }, sentence(line.trim()));
}

/**
 * One line for each symbol that the sample could have.
 * @param {NonNullable<Explanation["candidates"]>} candidates
 */
function candidateItems(candidates) {
  return [...new Set(candidates.map(({ symbol }) => symbol))].map((symbol) => {
    const names = candidates.flatMap((candidate) => (candidate.symbol === symbol && candidate.name) || []);
    return element("li", {}, element("strong", {}, symbol), " ", element("span", { class: "quiet" }, names.join("; ")));
  });
}

/**
 * @param {Trial} trial
 * @param {InputControl[]} inputs
 * @returns {Child[]}
 */
export function trialParts({ headline, explanation, text, why_not: whyNot }, inputs) {
  /** @type {Explanation} */
  const { status = "error", needs = [], candidates = [], warnings = [], outputs = {}, steps = [], footnotes = [] } = explanation ?? {};
  const ratings = /** @type {Explanation | null} */ (explanation)?.rating_steps ?? [];
  const additions = footnotes.map(({ footnote, cite, effect, reason }) => element("li", {}, `${footnote} ${effect}: ${reason}`, clause(cite)));
  return [
    element("h2", { id: "trial-headline", "data-status": status }, sentence(headline)),
    ...Object.entries(outputs).map(([name, value]) => element("p", {}, element("code", {}, name), ` is ${value ?? "not known"}`)),
    ...warnings.map((warning) => element("p", { class: "caution" }, sentence(`Warning: ${warning}`))),
    needs.length > 0 && element("p", { id: "trial-needs", class: "caution" }, `Missing: ${testNames(needs, inputs)}`),
    whyNot && element("div", { id: "trial-why-not", class: "aside" }, whyNot.map(whyNotLine)),
    titledList("trial-ratings", "Ratings", "ul", ratings.map((rating) => ratingItem(rating, inputs))),
    titledList("trial-candidates", "It could be", "ul", candidateItems(candidates)),
    titledList("trial-path", "Path", "ol", steps.map(stepItem)),
    titledList("trial-footnotes", "Footnotes", "ul", additions),
    text && element("details", { id: "trial-text" }, element("summary", {}, "The full explanation"), element("pre", {}, text)),
  ];
}
