// The uploaded table as it stands, with drop-downs to overrule the sheet, the rows and each column's role.

import { withOptions, withRole } from "../model/choices.js";
import { roleName } from "../model/messages.js";
import { attach, chooseReading } from "../store/reading.js";
import { state } from "../store/store.js";
import { html, live } from "../vendor/lit.js";
import { dropDown } from "./fields.js";
import { download, fileButton, targetOf, when } from "./parts.js";

/** @type {(parts: Partial<Choices>) => unknown} */
const change = (parts) => chooseReading({ ...state.file.choices, ...parts });

/** @type {(option: string, value: unknown) => unknown} */
export const chooseOption = (option, value) =>
  chooseReading(withOptions(state.file.choices, state.file.preview, { [option]: value }));

/** @param {PlannerFile} file */
function tableChoices({ preview, choices }) {
  const { options } = choices;
  const rows = preview.rows.map(([number, texts]) => [
    `${number}`,
    `${number}: ${texts.filter(Boolean).join(", ").slice(0, 40)}`,
  ]);
  /**
   * @type {(id: string, label: string, option: string, found: unknown, entries: string[][], parse?: (text: string) =>
   *   unknown) => unknown}
   */
  const optionChoice = (id, label, option, found, entries, parse = (text) => text) => {
    const detect = ["", option in options || found === undefined ? "Detect" : `Detected: ${found}`];
    return html`<label
      >${label}${dropDown(`preview-${id}`, [detect, ...entries], `${options[option] ?? ""}`, (value) => chooseOption(option, value && parse(value)))}</label
    >`;
  };
  /** @type {(name: "first" | "last", label: string) => unknown} */
  const rowChoice = (name, label) =>
    html`<label
      >${label}${dropDown(`preview-${name}`, [["", "Detect"], ...rows], choices[name], (value) => change({ [name]: value }))}</label
    >`;
  return html`<div class="choices">
    ${when(preview.sheets.length > 1, () =>
      optionChoice(
        "sheet",
        "Sheet",
        "sheet",
        preview.sheet,
        preview.sheets.map((name) => [name, name]),
      ),
    )}
    ${optionChoice("header", "Header row", "header_row", preview.headerRow || "none", [["0", "None"], ...rows], Number)}
    ${rowChoice("first", "First task row")}${rowChoice("last", "Last task row")}
    ${optionChoice("order", "Order of the rows", "row_order", undefined, [
      ["keep", "Keep it"],
      ["free", "Free it"],
    ])}
    ${optionChoice("stations", "Stations are", "stations_as", undefined, [
      ["names", "Names"],
      ["numbers", "Numbers, with gaps"],
    ])}
  </div>`;
}

/** @type {(file: PlannerFile, column: Column) => unknown} */
function columnHead({ preview, found, choices }, { letter, title, role: guess }) {
  // After a refusal a guess is not selected, or it could not be chosen to settle the doubt.
  const role =
    choices.columns[letter]?.role ??
    found.columns?.find((each) => each.letter === letter)?.role ??
    (found.line ? "ignore" : "");
  const models = found.line?.models?.length > 1 ? found.line.models.map(({ name }) => `time:${name}`) : [];
  const named = title.includes(":") ? [] : [`time:${title || letter}`, `uses:${title || letter}`];
  const roles = [...new Set(["", ...preview.roles, ...models, ...named, role])];
  const entries = roles.map((each) => [
    each,
    each ? roleName(each) : guess && !role ? `${roleName(guess)}?` : "Detect",
  ]);
  const choose = (/** @type {string} */ value) => chooseReading(withRole(state.file.choices, preview, letter, value));
  return html`<th class=${role === "ignore" ? "ignored" : ""}>
    <label>${letter}${dropDown(`column-${letter}`, entries, role, choose)}</label>
  </th>`;
}

/** @param {PlannerFile} file */
function cells(file) {
  const { preview, found, choices } = file;
  const tasks = new Set(found.taskRows);
  const reasons = new Map(
    found.skippedRows?.filter(({ sheet }) => !sheet || sheet === preview.sheet).map(({ row, reason }) => [row, reason]),
  );
  /** @type {(row: [number, string[]]) => unknown} */
  const row = ([number, texts]) => {
    const isHeader = number === preview.headerRow;
    const kind = isHeader ? "header" : tasks.has(number) ? "task" : (reasons.get(number) ?? "");
    /** @param {Event} event */
    const tick = (event) =>
      change({
        leftOut: [
          ...state.file.choices.leftOut.filter((each) => each !== number),
          ...(targetOf(event).checked ? [] : [number]),
        ],
      });
    const box = () =>
      html`<input
        id="row-${number}"
        type="checkbox"
        aria-label="Read row ${number}"
        .checked=${live(!choices.leftOut.includes(number))}
        @change=${tick}
      />`;
    // A merged title comes in each of its cells, and is shown once across them.
    const isTitle = !isHeader && kind !== "task" && new Set(texts.filter(Boolean)).size === 1 && texts[0];
    return html`<tr class=${isHeader ? "titles" : tasks.size && kind !== "task" ? "ignored" : ""}>
      <td><label>${when(number > preview.headerRow, box)}${number}</label></td>
      <td class="note"><bdi title=${kind}>${kind}</bdi></td>
      ${isTitle ? html`<td class="across" colspan=${texts.length}><bdi>${texts[0]}</bdi></td>` : texts.map((text) => html`<td><bdi title=${text}>${text}</bdi></td>`)}
    </tr>`;
  };
  return html`<table aria-label="The table as it stands">
    <thead>
      <tr>
        <th>Row</th>
        <th>Read as</th>
        ${preview.columns.map((column) => columnHead(file, column))}
      </tr>
    </thead>
    <tbody>
      ${preview.rows.map(row)}
    </tbody>
  </table>`;
}

/** @type {(file: PlannerFile, id: string, option: string, label: string) => unknown} */
export const extraFile = ({ extras }, id, option, label) =>
  html`${fileButton(id, label, (given) => attach(option, given))}
  ${when(extras[option], () => html`<button type="button" id="drop-${id}" class="quiet" @click=${() => attach(option)}>Stop using ${extras[option].name}</button>`)}`;

/** @param {PlannerFile} file */
export function previewView(file) {
  const { found, content } = file;
  const saveMapping = () =>
    download(
      new File([found.mapping], `${content.name.replace(/\.\w+$/, "")}-mapping.json`, { type: "application/json" }),
    );
  return html`${tableChoices(file)}
    <div id="preview-table" class="scroll" tabindex="0">${cells(file)}</div>
    <p class="actions">
      ${extraFile(file, "arcs", "arcs", "Add a file of arcs")}
      <button id="save-mapping" ?disabled=${!found.mapping} @click=${saveMapping}>Save this mapping</button>
      ${extraFile(file, "mapping", "mapping", "Use a saved mapping")}
    </p>`;
}
