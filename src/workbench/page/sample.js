// Trying one sample, in a form made from the rule set's inputs.

import { addressOf } from "./controls.js";
import { byId, element, fieldById, fill, isField, option, patch, sentence, targetOf } from "./dom.js";
import { sampleWords } from "./findings.js";
import { describe, LatestRequest } from "./library.js";
import { confirmDone, dismiss } from "./notices.js";
import { trialParts } from "./trial.js";

/** @import { Proof } from "./proof.js" */
/** @import { Address, InputControl, Sample, Trial } from "./protocol.js" */
/** @import { Tabs } from "./tabs.js" */

/** How long typing must pause before the sample is tried, in milliseconds. */
const TYPING_PAUSE = 150;

/**
 * @param {InputControl} input
 * @param {string} value
 */
function sampleField({ column, label, unit, kind, levels }, value) {
  const common = { id: `sample-${column}`, name: column };
  let control = element("input", { ...common, value, autocomplete: "off" });
  if (kind === "flag") control = element("input", { ...common, type: "checkbox", checked: value === "yes" });
  if (kind === "levels") {
    const choices = [...new Set(["", ...levels, value])];
    control = element("select", common, choices.map((level) => option(level, level || "not tested", value)));
  }
  const caption = element("span", {}, unit ? `${label} (${unit})` : label);
  return element("label", { id: `${common.id}:label`, class: `field ${kind}` }, caption, control);
}

/** Sends "change" when the sample does. */
export class SamplePanel extends EventTarget {
  /** @type {Sample} */
  #sample = {};
  /** @type {InputControl[]} */
  #inputs = [];
  /** Columns of a loaded sample that the form would not have had. @type {string[]} */
  #loadedColumns = [];
  #timer = 0;

  /**
   * @param {Proof} proof
   * @param {Tabs} panels
   * @param {(address: Address) => void} showRule
   */
  constructor(proof, panels, showRule) {
    super();
    this.proof = proof;
    this.panels = panels;
    this.request = new LatestRequest(proof.session.host);
    proof.session.addEventListener("open", () => {
      this.#inputs = [];
      this.load({});
    });
    proof.addEventListener("change", () => this.#followRules());
    panels.addEventListener("change", () => this.#showStrip());
    byId("close-sample").addEventListener("click", () => {
      this.load({});
      byId(panels.current).focus();
    });
    byId("sample-form").addEventListener("input", (event) => this.#type(event));
    byId("why-not").addEventListener("change", () => this.#try());
    byId("clear-sample").addEventListener("click", () => this.load({}));
    byId("keep-example").addEventListener("click", () => this.#keep());
    byId("show-sample").addEventListener("click", () => {
      panels.show("tab-sample");
      byId("tab-sample").focus();
    });
    byId("trial").addEventListener("click", (event) => {
      const name = targetOf(event, "[data-node]")?.dataset.node;
      if (name) showRule(addressOf({ section: "nodes", name }));
    });
  }

  /** The sample, unless nothing has been entered. */
  get given() {
    return Object.keys(this.#sample).length > 0 ? this.#sample : null;
  }

  /** @param {Sample} sample */
  load(sample) {
    this.#sample = { ...sample };
    this.#loadedColumns = Object.keys(sample);
    this.#drawForm(false);
    this.#publish();
  }

  /** @param {Event} event */
  #type({ target }) {
    if (!isField(target)) return;
    let value = target.value.trim();
    if (target instanceof HTMLInputElement && target.type === "checkbox") value = target.checked ? "yes" : "";
    if (value) this.#sample[target.name] = value;
    else delete this.#sample[target.name];
    this.#invalidate();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#publish(), TYPING_PAUSE);
  }

  #publish() {
    this.#try();
    this.dispatchEvent(new Event("change"));
  }

  #followRules() {
    const { verdict, isLoaded } = this.proof;
    if (verdict && isLoaded) {
      this.#inputs = verdict.inputs;
      this.#drawForm(true);
      const chosen = fieldById("why-not").value;
      const symbols = verdict.symbols.map((symbol) => option(symbol, symbol, chosen));
      patch(byId("why-not"), [option("", "another symbol?", chosen), ...symbols], () => false);
    }
    this.#try();
  }

  /** @param {boolean} keepsTyping */
  #drawForm(keepsTyping) {
    const columns = new Set([...this.#loadedColumns, ...Object.keys(this.#sample)]);
    for (const { column } of this.#inputs) columns.delete(column);
    /** @type {InputControl[]} */
    const others = [...columns].map((column) => ({ column, label: column, unit: "", kind: "number", levels: [], is_extra: true }));
    const inputs = [...this.#inputs, ...others];
    /** @type {(group: InputControl[]) => HTMLElement} */
    const grid = (group) => element("div", { class: "grid" }, group.map((input) => sampleField(input, this.#sample[input.column] ?? "")));
    const extras = inputs.filter((input) => input.is_extra);
    const isUsed = extras.some(({ column }) => column in this.#sample);
    const more = extras.length > 0 && element("details", { open: isUsed }, element("summary", {}, "More tests"), grid(extras));
    const parts = [grid(inputs.filter((input) => !input.is_extra)), more];
    patch(byId("sample-form"), parts, (field) => keepsTyping && field === document.activeElement);
  }

  #invalidate() {
    this.request.stop();
    byId("trial").classList.add("stale");
    byId("sample-headline").textContent = "…";
    byId("keep-example").setAttribute("aria-disabled", "true");
    this.#showStrip();
  }

  #showStrip() {
    byId("sample-strip").hidden = !this.given || this.panels.current === "tab-sample";
    byId("sample-values").textContent = `Sample: ${sampleWords(this.#sample, this.#inputs)}`;
  }

  #try() {
    const { proof, given } = this;
    this.#invalidate();
    if (proof.obstacle) return this.#say(proof.obstacle);
    if (!given) return this.#say("Enter the test results that you have, or click on the chart or on a finding.");
    if (!proof.isLoaded) return;
    const request = { rules: proof.session.rules, sample: given, why_not: fieldById("why-not").value || null };
    this.request.run("try", request, (trial) => this.#show(trial), (error) => this.#say(describe(error)));
  }

  /** @param {string} text */
  #say(text) {
    fill(byId("trial"), element("p", { class: "quiet" }, sentence(text)));
    fill(byId("sample-headline"), sentence(text));
    byId("trial").classList.remove("stale");
  }

  /** @param {Trial} trial */
  #show(trial) {
    patch(byId("trial"), trialParts(trial, this.#inputs), () => false);
    byId("trial-headline").setAttribute("aria-live", "polite");
    fill(byId("sample-headline"), sentence(trial.headline));
    byId("trial").classList.remove("stale");
    byId("keep-example").setAttribute("aria-disabled", "false");
  }

  async #keep() {
    const { session } = this.proof;
    if (byId("keep-example").getAttribute("aria-disabled") === "true") return;
    const before = session.rules.text;
    dismiss("refusal");
    session.edit([{ do: "keep_example", sample: { ...this.#sample } }]);
    await session.settle();
    if (session.rules.text !== before) confirmDone("The sample is now an example in the file. You can see it in the TOML view.");
  }
}
