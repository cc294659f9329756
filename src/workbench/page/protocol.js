// The types of what the page and the library say to each other. The library keeps no state: each
// request carries all that it needs. The Rust types, starting in `../request.rs`, have the comments.
// After a change to them, renew this file with `INSTA_UPDATE=always cargo test --lib protocol`.

/** Test results as typed, by column; a flag that is set is "yes". @typedef {NonNullable<Fault["sample"]>} Sample */
/** @typedef {Data["settings"]} ReadSettings */

/**
 * Values are text. A list is joined by commas, true is "true", and a key that is left out is absent.
 * An entry that is a single value, such as a definition, has it under the key "". The keys of
 * outputs are "outputs.NAME". A branch that holds when no other does has the `when` "otherwise".
 * @typedef {Entry["values"]} Values
 */

/**
 * Each operation's request and reply. A refusal comes as `{error: "a sentence for people"}`.
 * @typedef {{[Op in Request["op"]]: [Omit<Extract<Request, {op: Op}>, "op">, Extract<Reply, {op: Op}>["ok"]]}} Operations
 */

/**
 * What the program was started with. `version` names the contents of the file on disk; it is null
 * if there is no such file, as for a built-in rule set.
 * @typedef {{rules: RuleSource | null, base: RuleSource | null, data: BinaryFile | null, joined?: BinaryFile[], version: string | null}} Opening
 */

/**
 * Where the page runs: `hosts/server.js` in the program, and a worker in the single file.
 * @typedef {object} Host
 * @property {(request: object, signal: AbortSignal) => Promise<any>} send  Resolves to `{ok}` or `{error}`.
 *   It rejects if it is aborted, which stops the work, or if the library cannot be reached or crashes.
 * @property {() => Promise<Opening>} open
 * @property {((text: string, version: string) => Promise<{version: string} | {conflict: true}>) | null} save
 *   Writes the file that was opened, unless it has changed on disk. Null where there is no disk.
 */

export {};

// The rest is generated from the Rust types.

/** @typedef {{op: "catalogue"}
 *   | {op: "start", builtin: string, variant_id: string | null}
 *   | {op: "decode", file: BinaryFile}
 *   | {op: "verdict", draft: Draft}
 *   | {op: "form", rules: RuleSource}
 *   | {op: "edit", rules: RuleSource, edit: Edit}
 *   | {op: "pictures", draft: Draft, sample: Record<string, string> | null}
 *   | {op: "try", rules: RuleSource, sample: Record<string, string>, why_not: string | null}
 *   | {op: "results", draft: Draft, data: Data}
 *   | {op: "saved_settings", rules: RuleSource, file: BinaryFile}
 *   | {op: "export", draft: Draft, what: Export, data: Data | null}} Request */
/** @typedef {{name: string, base64: string}} BinaryFile */
/** @typedef {{rules: RuleSource, original: string, base: RuleSource | null}} Draft */
/** @typedef {{name: string, text: string, parents: Array<TextFile>}} RuleSource */
/** @typedef {{name: string, text: string}} TextFile */
/** @typedef {{do: "keep_example", sample: Record<string, string>}
 *   | {section: Section, name: string} & ({do: "set", row: number | null, key: string, value: string}
 *   | {do: "add", value: string}
 *   | {do: "remove"}
 *   | {do: "add_row"}
 *   | {do: "remove_row", row: number}
 *   | {do: "move_row", row: number, to: number})} Edit */
/** @typedef {"about" | "sizes" | "inputs" | "define" | "nodes" | "footnotes" | "naming" | "words" | "claims"} Section */
/** @typedef {{file: BinaryFile, joined: Array<BinaryFile>, settings: Record<string, Array<string>>}} Data */
/** @typedef {"comparison" | "table" | "columns" | "results" | "workbook"} Export */
/** @typedef {{op: "catalogue", ok: {builtins: Array<CatalogueEntry>}}
 *   | {op: "start", ok: TextFile}
 *   | {op: "decode", ok: TextFile}
 *   | {op: "verdict", ok: Verdict}
 *   | {op: "form", ok: Form}
 *   | {op: "edit", ok: {text: string}}
 *   | {op: "pictures", ok: Pictures}
 *   | {op: "try", ok: Trial}
 *   | {op: "results", ok: Results}
 *   | {op: "saved_settings", ok: Record<string, Array<string>>}
 *   | {op: "export", ok: Download}} Reply */
/** @typedef {{id: string, title: string, parent: string | null}} CatalogueEntry */
/** @typedef {{state: ProofState, summary: string, faults: Array<Fault>, missing_parent: string | null, comparison: Comparison | null, inputs: Array<InputControl>, symbols: Array<string>}} Verdict */
/** @typedef {"not_loaded" | "faults" | "proved" | "not_proved"} ProofState */
/** @typedef {{kind: string, message: string, help: string, place: Place | null, region: string | null, sample: Record<string, string> | null}} Fault */
/** @typedef {{file: string, line: number, start: number | null, end: number | null, address: Address | null}} Place */
/** @typedef {{section: Section, name: string, row: number | null, key: string | null}} Address */
/** @typedef {{state: Equivalence, base: string, summary: string, caveats: Array<string>, findings: Array<Change>, harmless: Array<HarmlessEdit>, sections: Array<NoteGroup>}} Comparison */
/** @typedef {"same" | "different" | "not_proved"} Equivalence */
/** @typedef {{heading: string, rewrites: Array<Rewrite>, why: string | null, affects: string, symbols: Array<SymbolWords>, reworded: string | null, ratings: Array<string>, interaction: string | null, example: ExampleWords | null, alone: string | null, effects: Array<EffectWords>, place: Place | null, sample: Record<string, string> | null}} Change */
/** @typedef {{old: string | null, new: string | null, within: Array<string>}} Rewrite */
/** @typedef {{from: string, to: string}} SymbolWords */
/** @typedef {{sentence: string, command: string}} ExampleWords */
/** @typedef {{from: string, to: string, is_example: boolean, region: string, soil: string, command: string}} EffectWords */
/** @typedef {{heading: string, rewrites: Array<Rewrite>}} HarmlessEdit */
/** @typedef {{title: string, notes: Array<Note>}} NoteGroup */
/** @typedef {{kind: string, subject: string, old: string | null, new: string | null}} Note */
/** @typedef {{column: string, label: string, unit: string, kind: ControlKind, levels: Array<string>, is_extra: boolean}} InputControl */
/** @typedef {"number" | "flag" | "levels"} ControlKind */
/** @typedef {{entries: Array<Entry> | null, parent: string | null}} Form */
/** @typedef {{section: Section, name: string, origin: Origin, values: Record<string, string>, rows: Array<Record<string, string>>, comment: string}} Entry */
/** @typedef {"own" | "inherited" | "override" | "default"} Origin */
/** @typedef {{flowchart: string, chart: string | null, chart_note: string | null, chart_soil: Record<string, string>}} Pictures */
/** @typedef {{headline: string, explanation: any, text: string, why_not: Array<string> | null}} Trial */
/** @typedef {{question: string | null, settings: Array<SettingControl>, columns: Array<ListedColumn>, notes: Array<string>, summary: string, changed: string | null, ratings: Array<string>, rows: Array<ResultRow>, left_out: number}} Results */
/** @typedef {{name: string, label: string, choices: Array<SettingChoice>, suggested: Array<string>, is_asked: boolean}} SettingControl */
/** @typedef {{value: string, label: string}} SettingChoice */
/** @typedef {{header: string, read_as: string | null, why_not: string | null, likely: string | null}} ListedColumn */
/** @typedef {{id: string, location: string, status: string, result: string, before: string | null, ratings: Array<string | null>, remarks: Array<string>, sample: Record<string, string> | null}} ResultRow */
/** @typedef {{name: string, base64: string, media_type: string}} Download */
