// The layout of the form: a section for each table of the rule file.

import { rowTable } from "./branches.js";
import { addForm, addressOf, cell, editButton, faultSlot, idOf, labelledCell, originMarks } from "./controls.js";
import { element, fromTemplate, option } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Entry, Section } from "./protocol.js" */

/**
 * @typedef {object} SectionLayout
 * @property {Section} section
 * @property {string} title
 * @property {string} help
 * @property {Record<string, string>} [labels]  For a section whose entries have fixed names.
 * @property {[string, string, string | null]} [add]  The button, and the labels of the name and the value.
 */

/** @type {SectionLayout[]} */
const SECTIONS = [
  {
    section: "define",
    title: "Definitions",
    help: "Named numbers, formulas and conditions. A change here applies to every rule that uses the name.",
    add: ["Add definition", "New name", "Its value"],
  },
  {
    section: "nodes",
    title: "Nodes",
    help: "The questions that lead to a class. Exactly one branch of each must hold, unless the node takes the first that does.",
    add: ["Add node", "Name of a new node", null],
  },
  {
    section: "footnotes",
    title: "Footnotes",
    help: "Additions to a class's name. Every case that holds applies.",
    add: ["Add footnote", "Letter of a new footnote", null],
  },
  {
    section: "naming",
    title: "Wording",
    help: "How the parts of a name are joined.",
    labels: { with: "Word for “with”", and: "Word for “and”", comma: "Comma", space: "Space between words", serial_comma: "Comma before “and”", designation: "Designation" },
  },
  {
    section: "words",
    title: "Replaced phrases",
    help: "Type what a name, a prefix or an addition should read instead, as in a translation.",
    add: ["Add phrase", "Phrase", "Its replacement"],
  },
  {
    section: "claims",
    title: "Claims",
    help: "What the standard's text says. Each is proved against the nodes; a variant inherits none. Separate the items of a list with commas.",
    add: ["Add claim", "Name of a new claim", null],
  },
  {
    section: "sizes",
    title: "Sizes",
    help: "The particle sizes that separate the fractions, in mm.",
    labels: { boulders: "Boulders are over", top: "Top size", gravel: "Gravel is over", fines: "Fines are under" },
  },
  {
    section: "inputs",
    title: "Further tests",
    help: "Tests beyond the built-in ones. Give each a lowest and a highest value, or levels, or make it yes or no.",
    add: ["Add test", "Name of a new test", null],
  },
  {
    section: "about",
    title: "About this file",
    help: "Examples, warnings and the other tables are edited in the TOML view.",
    labels: { id: "Short name", title: "Title", source: "Source", extends: "Variant of", start: "First node" },
  },
];

/**
 * @param {Entry} entry
 * @param {Record<string, string> | undefined} labels
 */
function valueLine(entry, labels) {
  const label = labels?.[entry.name] ?? entry.name;
  const isDefinition = entry.section === "define";
  const isFlag = entry.section === "naming" && entry.name === "serial_comma";
  const hint = entry.section === "words" ? "unchanged" : undefined;
  const field = cell(entry, null, "", label, { isCode: isDefinition, isRequired: isDefinition, isFlag, hint });
  return element(
    "div",
    { id: idOf(addressOf(entry)), class: `value ${entry.origin}` },
    element("label", { for: field.id, class: isDefinition && "code" }, label),
    field,
    element("span", { class: "quiet" }, entry.comment),
    element("span", { class: "marks" }, originMarks(entry, !labels)),
    faultSlot(addressOf(entry)),
  );
}

/**
 * @param {Entry} entry
 * @param {string[]} nodeNames
 * @returns {Child[]}
 */
function cardBody(entry, nodeNames) {
  const { section, name } = entry;
  /** @type {(labels: Record<string, string>) => HTMLElement} */
  const fields = (labels) => {
    const cells = Object.entries(labels).map(([key, label]) =>
      labelledCell(entry, null, key, label, { isCode: key === "when", isFlag: key === "flag" }),
    );
    return element("div", { class: "fields" }, cells);
  };
  if (section === "claims") {
    return [fields({ when: "For every soil where", cite: "Clause" }), fields({ symbols: "The symbol is one of", name_has: "The name has", name_lacks: "The name lacks" })];
  }
  if (section === "inputs") {
    return [fields({ label: "Label", unit: "Unit", headers: "Column headers" }), fields({ min: "Lowest", max: "Highest", levels: "Levels, from the lowest", flag: "Yes or no" })];
  }
  const isNode = section === "nodes";
  const action = isNode ? "Add branch" : "Add case";
  const add = editButton(`${idOf(addressOf(entry))}:add`, action, `${action} to ${name}`, { do: "add_row", section, name });
  const first = isNode && labelledCell(entry, null, "first", "Take the first branch that holds", { isFlag: true });
  const heading = fields(isNode ? { ask: "Question", cite: "Clause" } : { cite: "Clause" });
  heading.classList.add("inline");
  return [heading, rowTable(entry, nodeNames), element("div", { class: "line spread" }, add, first)];
}

/**
 * @param {Entry} entry
 * @param {string[]} nodeNames
 */
function card(entry, nodeNames) {
  const heading = element("h3", { class: "code" }, entry.name);
  const marks = element("span", { class: "marks" }, originMarks(entry, true));
  return element(
    "article",
    { id: idOf(addressOf(entry)), class: `card ${entry.origin}` },
    element("header", {}, heading, element("span", { class: "quiet" }, entry.comment), marks),
    cardBody(entry, nodeNames),
    // It comes last, so that a fault does not move the field that is being typed in.
    faultSlot(addressOf(entry)),
  );
}

/**
 * @param {Entry[]} entries
 * @param {(entry: Entry, nodeNames: string[]) => HTMLElement | null} standIn  For an entry that need not be drawn.
 */
export function formSections(entries, standIn) {
  const nodeNames = entries.filter(({ section }) => section === "nodes").map(({ name }) => name);
  return SECTIONS.map(({ section, title, help, labels, add }) => {
    const own = entries.filter((entry) => entry.section === section);
    const isSingleValue = labels !== undefined || add?.[2] !== null;
    return element(
      "section",
      { id: `section-${section}` },
      element("h2", {}, title),
      element("p", { class: "quiet" }, help),
      ["define", "nodes"].includes(section) && fromTemplate("syntax"),
      own.map((entry) => standIn(entry, nodeNames) ?? (isSingleValue ? valueLine(entry, labels) : card(entry, nodeNames))),
      add ? addForm(addressOf({ section, name: "" }), ...add) : null,
    );
  });
}

/**
 * The choices of the "Go to" list. Each value is the id of a part of the form.
 * @param {Entry[]} entries
 */
export function jumpOptions(entries) {
  const nodes = entries.filter(({ section }) => section === "nodes").map((node) => {
    const label = `${node.name}${node.origin === "override" ? " (changed)" : ""}`;
    return option(idOf(addressOf(node)), node.values.ask ? `${label}: ${node.values.ask}` : label);
  });
  return [
    option("", "a section or a node…", ""),
    element("optgroup", { label: "Sections" }, SECTIONS.map(({ section, title }) => option(`section-${section}`, title))),
    element("optgroup", { label: "Nodes" }, nodes),
  ];
}
