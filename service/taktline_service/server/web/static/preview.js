// Shows the uploaded table as it stands, with drop-downs to overrule the sheet, the rows and each column's role.
// It fills #preview, and needs nothing else of the page.

import { byId, download, element } from "./dom.js";

const untouched = () => ({ sheet: "", header: "", first: "", last: "", order: "", stations: "", leftOut: new Set(), columns: {} });
const files = { arcs: null, mapping: null };
let chosen = untouched();

// A mapping is meant for the next file too, so it stays.
export function forgetChoices() {
  chosen = untouched();
  files.arcs = null;
}

export const chooseRole = (column, role) => Object.assign(chosen.columns, { [column]: role });
export const mappingFiles = () => Object.entries(files).filter(([, file]) => file);

// As fields of ReadOptions.
export function choices() {
  const { sheet, header, order, stations, columns } = chosen;
  return { sheet, header_row: header === "" ? null : Number(header), rows: rowRanges(), row_order: order, stations_as: stations, columns };
}

function rowRanges() {
  const { first, last, leftOut } = chosen, ranges = [], end = Number(last) || Infinity;
  if (!first && !last && !leftOut.size) return "";
  let start = Number(first) || 1;
  for (const row of [...leftOut].filter((each) => each >= start && each <= end).sort((a, b) => a - b)) {
    if (row > start) ranges.push(`${start}:${row - 1}`);
    start = row + 1;
  }
  if (start <= end || !ranges.length) ranges.push(`${start}:${last}`);
  return ranges.join(",");
}

// `view` is the answer of page/preview, and `found` that of page/read, which may be a refusal.
export function showPreview(view, found, fileName, readAgain) {
  const holder = byId("preview"), scrolled = holder.querySelector(".scroll");
  const [top, left] = [scrolled?.scrollTop ?? 0, scrolled?.scrollLeft ?? 0];
  if (!view) return holder.replaceChildren();
  const change = (id, apply) => async ({ target }) => {
    await apply(target);
    await readAgain();
    byId(id)?.focus({ preventScroll: true });
  };
  const grid = element("div", { className: "scroll", tabIndex: 0 }, cells(view, found, change));
  holder.replaceChildren(tableChoices(view, change), grid, mappingChoices(found, fileName, change));
  grid.scrollTo(left, top);
}

function dropDown(id, entries, value, onchange) {
  return element("select", { id, onchange }, ...entries.map(([each, text]) => new Option(text, each, false, each === value)));
}

function tableChoices(view, change) {
  const rows = view.rows.map(([number, texts]) => [`${number}`, `${number}: ${texts.filter(Boolean).join(", ").slice(0, 40)}`]);
  const choice = (name, label, entries) => element("label", {}, label, dropDown(`preview-${name}`, entries, chosen[name],
    change(`preview-${name}`, ({ value }) => {
      // Rows and letters mean something else on another sheet.
      if (name === "sheet") chosen = untouched();
      chosen[name] = value;
    })));
  const detected = (name, text) => ["", chosen[name] ? "Detect" : `Detected: ${text}`];
  return element("div", { className: "choices" },
    view.sheets.length > 1 ? choice("sheet", "Sheet", [detected("sheet", view.sheet), ...view.sheets.map((name) => [name, name])]) : "",
    choice("header", "Header row", [detected("header", view.headerRow || "none"), ["0", "None"], ...rows]),
    choice("first", "First task row", [["", "Detect"], ...rows]),
    choice("last", "Last task row", [["", "Detect"], ...rows]),
    choice("order", "Order of the rows", [["", "Detect"], ["keep", "Keep it"], ["free", "Free it"]]),
    choice("stations", "Stations are", [["", "Detect"], ["names", "Names"], ["numbers", "Numbers, with gaps"]]));
}

function cells(view, found, change) {
  const taken = new Map(found.columns?.map(({ letter, role }) => [letter, role]));
  const models = (found.line?.models ?? []).map(({ name }) => `time:${name}`);
  const heads = view.columns.map(({ letter, title, role: guess }) => {
    // After a refusal a guess is not selected, or it could not be chosen to settle the doubt.
    const role = taken.get(letter) ?? chosen.columns[letter] ?? (found.line ? "ignore" : ""), id = `column-${letter}`;
    const named = [`time:${title || letter}`, `uses:${title || letter}`].filter(() => !title.includes(":"));
    const roles = [...new Set(["", ...view.roles, ...(models.length > 1 ? models : []), ...named, role])];
    const choice = dropDown(id, roles.map((each) => [each, each || (guess && !role ? `${guess}?` : "Detect")]), role, change(id, ({ value }) => {
      // Most roles belong to one column, so the new choice takes the place of an older one.
      for (const [other, given] of Object.entries(chosen.columns)) {
        if (other === letter || other === title || (given === value && view.singleRoles.includes(value))) delete chosen.columns[other];
      }
      if (value) chooseRole(letter, value);
    }));
    return element("th", { className: role === "ignore" ? "ignored" : "" }, element("label", {}, letter, choice));
  });
  const tasks = new Set(found.taskRows);
  const reasons = new Map(found.skippedRows?.filter(({ sheet }) => !sheet || sheet === view.sheet).map(({ row, reason }) => [row, reason]));
  const body = view.rows.map(([number, texts]) => {
    const id = `row-${number}`, isHeader = number === view.headerRow;
    const tick = element("input", { id, type: "checkbox", checked: !chosen.leftOut.has(number), ariaLabel: `Read row ${number}` });
    tick.onchange = change(id, ({ checked }) => chosen.leftOut[checked ? "delete" : "add"](number));
    const kind = isHeader ? "header" : tasks.has(number) ? "task" : reasons.get(number) ?? "";
    return element("tr", { className: isHeader ? "titles" : tasks.size && kind !== "task" ? "ignored" : "" },
      element("td", {}, element("label", {}, number > view.headerRow ? tick : "", `${number}`)),
      element("td", { className: "note" }, kind),
      ...texts.map((text) => element("td", {}, element("bdi", {}, text))));
  });
  return element("table", { ariaLabel: "The table as it stands" },
    element("thead", {}, element("tr", {}, element("th", {}, "Row"), element("th", {}, "Read as"), ...heads)),
    element("tbody", {}, ...body));
}

function mappingChoices(found, fileName, change) {
  const save = element("button", { id: "save-mapping", disabled: !found.mapping }, "Save this mapping");
  save.onclick = () => download(new Blob([found.mapping], { type: "application/json" }), `${fileName.replace(/\.\w+$/, "")}-mapping.json`);
  return element("p", { className: "actions" },
    ...fileChoice("arcs", "Add a file of arcs", change), save, ...fileChoice("mapping", "Use a saved mapping", change));
}

function fileChoice(id, label, change) {
  const open = element("input", { id, type: "file", className: "unseen" });
  open.onchange = change(id, async ({ files: [file] }) => {
    if (!file) return;
    files[id] = new File([await file.arrayBuffer()], file.name);
    if (id === "mapping") chosen = untouched();
  });
  const drop = element("button", { id: `drop-${id}`, className: "quiet", onclick: change(id, () => (files[id] = null)) },
    `Stop using ${files[id]?.name}`);
  return [open, element("label", { htmlFor: id, className: "button" }, label), files[id] ? drop : ""];
}
