// A laboratory file: how it is read, its results, and which of them the edit would change.

import { byId, element, fill, option, patch, sentence, targetOf } from "./dom.js";
import { lastPart } from "./files.js";
import { describe, LatestRequest } from "./library.js";

/** @import { Child } from "./dom.js" */
/** @import { Proof } from "./proof.js" */
/** @import { BinaryFile, ListedColumn, Data, InputControl, ReadSettings, ResultRow, Results, Sample, SettingControl } from "./protocol.js" */
/** @import { Tabs } from "./tabs.js" */

/** Separates the values of a setting that is typed. */
const VALUE_SEPARATOR = ";";

/** A suggestion that ends so shows how to write a value, and is not one itself. */
const PATTERN_END = "=Header";

/** What a column may be besides a test. */
const KEYS = [["id", "the sample's name"], ["hole", "the hole"], ["depth", "the depth"]];

/** In the list of tests, the choice that leaves a column out. */
const NOT_READ = "-";

/** @type {Record<string, string>} */
const SETTING_HINTS = {
  map: "ll=Liquid; pl=Plastic",
  sheet: "Its name, or several to join",
  encoding: "Such as windows-1252",
  range: "Such as A6:D11",
  header_rows: "A number; 0 for none",
  cell: "ll=H13; pl=H14",
};

/**
 * @param {SettingControl} setting
 * @param {string[]} values
 */
function settingField({ name, label, choices, suggested }, values) {
  const common = { id: `setting-${name}`, name };
  const caption = element("span", {}, sentence(label));
  if (choices.length > 0) {
    const options = choices.map(({ value, label }) => option(value, suggested.includes(value) ? `${label} (suggested)` : label, values[0]));
    return element("label", { class: "field" }, caption, element("select", common, option("", "Not set"), options));
  }
  const placeholder = SETTING_HINTS[name] ?? null;
  const input = element("input", { ...common, value: values.join(`${VALUE_SEPARATOR} `), placeholder, autocomplete: "off" });
  const proposals = suggested.filter((value) => !value.endsWith(PATTERN_END)).map((value) => element("button", { type: "button", class: "small", "data-setting": name, "data-value": value }, `Use ${value}`));
  const joinAll = name === "sheet" && suggested.length > 1 && element("button", { id: "join-sheets", type: "button", class: "small" }, "Join these sheets");
  return element("div", {}, element("label", { class: "field" }, caption, input), element("div", { class: "line" }, joinAll, proposals));
}

/**
 * Two lists that say which test a column holds, so that nothing need be typed.
 * @param {string[]} headers
 * @param {InputControl[]} inputs
 */
function columnPicker(headers, inputs) {
  /** @type {(name: string, caption: string, options: HTMLElement[]) => HTMLElement} */
  const list = (name, caption, options) =>
    element("label", { class: "field" }, element("span", {}, caption), element("select", { id: name, name }, option("", "Choose…"), options));
  return [
    list("picked-header", "Read this column", headers.map((header) => option(header, header))),
    list("picked-test", "as", [...KEYS.map(([name, label]) => option(name, label)), ...inputs.map(({ column, label }) => option(column, label)), option(NOT_READ, "nothing: leave it out")]),
  ];
}

/** @param {ListedColumn[]} columns */
function columnTable(columns) {
  const headings = ["Column", "Read as"].map((text) => element("th", { scope: "col" }, text));
  const lines = columns.map(({ header, read_as: input, why_not: reason, likely }) => {
    const remark = element("span", { class: "quiet" }, sentence(`not read: ${likely ? `it may be ${likely}` : reason}`));
    return element("tr", {}, element("th", { scope: "row" }, header), element("td", {}, input ?? remark));
  });
  return element("table", { id: "column-table" }, element("thead", {}, element("tr", {}, headings)), element("tbody", {}, lines));
}

/**
 * @param {Results} results
 * @param {ReadSettings} given
 * @param {InputControl[]} inputs
 */
function settingsForm({ question, settings, columns, notes }, given, inputs) {
  const headers = columns.map(({ header }) => header);
  /** @type {(isAsked: boolean) => HTMLElement[]} */
  const fields = (isAsked) => settings.filter((setting) => setting.is_asked === isAsked).map((setting) => settingField(setting, given[setting.name] ?? []));
  const submit = (/** @type {string} */ id) => element("button", { id, class: "primary" }, "Read the file");
  const canBeAnswered = settings.some((setting) => setting.is_asked);
  const asked = question && element(
    "div",
    { id: "data-question", class: "question" },
    element("h2", {}, canBeAnswered ? "A question about this file" : "This file cannot be read"),
    element("p", { role: "alert" }, sentence(question)),
    fields(true),
    canBeAnswered && submit("data-answer"),
  );
  const others = element(
    "details",
    { id: "data-settings", open: question ? headers.length > 0 : canBeAnswered },
    element("summary", {}, question ? "Other settings" : "Change how the file is read"),
    headers.length > 0 && element("div", { id: "column-picker", class: "grid wide" }, columnPicker(headers, inputs)),
    element("div", { class: "grid wide" }, question ? [] : fields(true), fields(false)),
    element("p", { class: "quiet" }, `Separate several values with “${VALUE_SEPARATOR}”.`),
    element("div", { class: "line" }, submit("data-apply"), element("button", { id: "load-settings", type: "button" }, "Load saved settings…")),
    columns.length > 0 && columnTable(columns),
  );
  const remarks = notes.map((note) => element("li", {}, sentence(note)));
  const read = notes.length > 0 && element("ul", { id: "data-notes", class: "quiet", "aria-label": "How the file was read" }, remarks);
  return element("form", { id: "data-form" }, asked, read, others);
}

/**
 * @param {ResultRow[]} rows
 * @param {string[]} ratingLabels
 */
function resultTable(rows, ratingLabels) {
  const hasChanges = rows.some(({ before }) => before !== null);
  const headings = ["Sample", hasChanges && "Before the edit", "Result", ...ratingLabels].map((text) => text && element("th", { scope: "col" }, text));
  const lines = rows.map(({ id, location, status, result, before, ratings, remarks, sample }, index) => {
    const name = sample ? element("button", { type: "button", class: "link", "data-row": index }, id || location) : id || location;
    return element(
      "tr",
      { class: before !== null && "differs", "data-status": status },
      element("th", { scope: "row" }, name, id && location && location !== id && element("p", { class: "quiet" }, location)),
      hasChanges && element("td", {}, before ?? element("span", { class: "quiet" }, "the same")),
      element("td", {}, sentence(result), remarks.map((remark) => element("p", { class: "quiet" }, sentence(remark)))),
      ratings.map((value) => element("td", {}, value)),
    );
  });
  return element("table", { id: "result-table" }, element("thead", {}, element("tr", {}, headings)), element("tbody", {}, lines));
}

/**
 * @param {Results} results
 * @param {ReadSettings} given
 * @param {InputControl[]} inputs
 * @returns {Child[]}
 */
function resultParts(results, given, inputs) {
  const { question, summary, changed, rows, left_out: leftOut } = results;
  if (question) return [settingsForm(results, given, inputs)];
  return [
    changed && element("h2", { id: "data-changed" }, sentence(changed)),
    element("p", { id: "data-summary", role: "status" }, sentence(summary)),
    settingsForm(results, given, inputs),
    resultTable(rows, results.ratings),
    leftOut > 0 && element("p", { id: "data-left-out", class: "quiet" }, `Rows not shown: ${leftOut}. Export the results to get them all.`),
  ];
}

export class LaboratoryPanel {
  /** @type {Data | null} */
  data = null;
  /** @type {Results | null} */
  #results = null;
  #root = byId("results");
  #isStale = false;

  /**
   * @param {Proof} proof
   * @param {Tabs} panels
   * @param {(sample: Sample) => void} loadSample
   */
  constructor(proof, panels, loadSample) {
    this.proof = proof;
    this.panels = panels;
    this.request = new LatestRequest(proof.session.host);
    proof.addEventListener("change", () => this.#invalidate());
    panels.addEventListener("change", () => this.#refresh());
    byId("open-data").addEventListener("click", () => byId("data-file").click());
    byId("join-data").addEventListener("click", () => byId("joined-file").click());
    byId("data-cancel").addEventListener("click", () => {
      this.request.stop();
      this.#fail("You cancelled the reading.");
    });
    this.#root.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#answer({});
    });
    this.#root.addEventListener("click", (event) => {
      const button = targetOf(event, "button");
      const { row, setting, value } = button?.dataset ?? {};
      const sample = row && this.#results?.rows[Number(row)].sample;
      if (sample) loadSample(sample);
      if (setting && value) this.#answer({ [setting]: [value] });
      if (button?.id === "join-sheets") this.#answer({ sheet: this.#results?.settings.find(({ name }) => name === "sheet")?.suggested ?? [] });
      if (button?.id === "load-settings") byId("columns-file").click();
      if (button?.id === "data-retry") this.#invalidate();
    });
  }

  /**
   * @param {BinaryFile} file
   * @param {BinaryFile[]} joined
   * @param {ReadSettings} settings
   */
  load(file, joined, settings = {}) {
    this.data = { file, joined, settings };
    this.#results = null;
    byId("data-name").textContent = [file, ...joined].map(({ name }) => lastPart(name)).join(" + ");
    byId("join-data").hidden = false;
    byId("data-zone").className = "line spread";
    byId("open-data").textContent = "Choose another file…";
    fill(this.#root, element("p", { class: "quiet" }, "Reading…"));
    this.#invalidate();
  }

  /**
   * Adds files to those that are open. One with the name of an open file takes its place.
   * @param {BinaryFile[]} added
   */
  join(added) {
    if (!this.data) return;
    const all = [this.data.file, ...this.data.joined, ...added];
    const [file, ...joined] = new Map(all.map((it) => [it.name, it])).values();
    this.load(file, joined, this.data.settings);
  }

  /**
   * Replaces the settings with those of a columns file.
   * @param {BinaryFile} file
   */
  loadSettings(file) {
    const use = (/** @type {ReadSettings} */ settings) => {
      if (this.data) this.data.settings = settings;
      this.#invalidate();
    };
    const { rules } = this.proof.session.work.draft;
    this.request.run("saved_settings", { rules, file }, use, (error) => this.#fail(`${file.name}: ${describe(error)}`));
  }

  /** @param {ReadSettings} added  Values to add to those in the form. */
  #answer(added) {
    if (!this.data || !this.#results) return;
    const typed = new FormData(/** @type {HTMLFormElement} */ (byId("data-form")));
    const { settings } = this.data;
    for (const { name, choices } of this.#results.settings) {
      const text = String(typed.get(name) ?? "");
      const values = choices.length > 0 ? [text] : text.split(VALUE_SEPARATOR).map((value) => value.trim());
      settings[name] = [...new Set([...values, ...(added[name] ?? [])])].filter(Boolean);
      if (settings[name].length === 0) delete settings[name];
    }
    const header = typed.get("picked-header");
    const test = typed.get("picked-test");
    if (header && test) {
      // Tables that are joined may each have their own header for a key.
      const isJoin = this.data.joined.length > 0 || (settings.sheet ?? []).length > 1 || settings.all_sheets?.[0] === "true";
      const keepsRivals = isJoin && KEYS.some(([name]) => name === test);
      const others = (settings.map ?? []).filter((pair) => (keepsRivals || !pair.startsWith(`${test}=`)) && !pair.endsWith(`=${header}`));
      settings.map = [...others, `${test === NOT_READ ? "" : test}=${header}`];
    }
    this.#invalidate();
  }

  #invalidate() {
    if (!this.data) return;
    this.request.stop();
    this.#isStale = true;
    this.#root.classList.add("stale");
    byId("data-cancel").hidden = true;
    this.#refresh();
  }

  #refresh() {
    const { proof, data } = this;
    if (!data || !this.#isStale || this.panels.current !== "tab-data") return;
    if (proof.obstacle) this.#draw([element("p", { class: "quiet" }, proof.obstacle)]);
    if (!proof.isLoaded) return;
    byId("data-cancel").hidden = false;
    const show = (/** @type {Results} */ results) => {
      this.#isStale = false;
      this.#results = results;
      this.#draw(resultParts(results, data.settings, proof.verdict?.inputs ?? []));
    };
    this.request.run("results", { draft: proof.session.work.draft, data }, show, (error) => this.#fail(describe(error)));
  }

  /**
   * The settings stay in view, as one of them may be the cause.
   * @param {string} reason
   */
  #fail(reason) {
    const retry = element("button", { id: "data-retry", type: "button" }, "Try again");
    const settings = this.#results && this.data && settingsForm(this.#results, this.data.settings, this.proof.verdict?.inputs ?? []);
    this.#draw([element("p", { id: "data-error", class: "caution", role: "alert" }, sentence(reason), " ", retry), settings]);
  }

  /** @param {Child[]} parts */
  #draw(parts) {
    patch(this.#root, parts, () => false);
    this.#root.classList.remove("stale");
    byId("data-cancel").hidden = true;
  }
}
