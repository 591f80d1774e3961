// Uploads a file, and shows how it was read and what is wrong with it.

import { call, json, MOST_BYTES } from "./api.js";
import { byId, download, element, showProblems, showStage, showTrouble, table } from "./dom.js";
import { choices, chooseRole, forgetChoices, mappingFiles, showPreview } from "./preview.js";
import { termFiles, terms } from "./terms.js";

const MOST_ROWS = 300;
const SIDES = { SIDE_LEFT: "left", SIDE_RIGHT: "right" };
const form = byId("reading-form");
let file = null, uploading = null, onRead = null, latest = 0;

// `listener` gets each usable reading, and null when there is none.
export function startReading(listener) {
  onRead = listener;
  form.onsubmit = (event) => {
    event.preventDefault();
    read();
  };
  byId("clean-table").onclick = () => downloadClean().catch(showTrouble);
}

async function downloadClean() {
  const response = await upload("clean", { ...options(), ...terms() }, termFiles(), {}, undefined, call);
  download(await response.blob(), `${file.name.replace(/\.[^.]*$/, "")}-clean.xlsx`);
}

export async function chooseFile(chosen) {
  file = chosen;
  form.reset();
  forgetChoices();
  byId("reading-options").open = false;
  await read();
}

// The line under the form's terms, and its problems at a cycle time, each with its row and column.
export async function readWithTerms(cycleTime) {
  const turn = ++latest;
  const found = await upload("read", { ...options(), ...terms() }, termFiles(), cycleTime ? { cycleTime } : {});
  if (turn === latest && found.line) showNotes(found);
  return found;
}

const showNotes = ({ notes }) => byId("notes").replaceChildren(...notes.map((note) => element("li", {}, note)));

async function read() {
  uploading?.abort();
  uploading = new AbortController();
  latest++;
  onRead(null, file);
  byId("read-status").textContent = `Reading ${file.name}…`;
  showProblems("read-problems", []);
  const { signal } = uploading;
  let found, view = null;
  try {
    found = await upload("read", options(), [], {}, signal);
    view = await upload("preview", options(), [], {}, signal);
  } catch (error) {
    if (error.name === "AbortError") return;
    found = { notes: [], problems: error.problems ?? [error.message] };
  }
  const usable = !found.problems.length;
  byId("read-status").replaceChildren(element("b", {}, file.name), usable ? `: ${found.about}` : " cannot be used yet:");
  showNotes(found);
  showProblems("read-problems", found.problems);
  offerRemedies(found.problems);
  byId("reading-options").hidden = false;
  byId("clean-table").hidden = !usable;
  byId("reading-name").textContent = file.name;
  byId("tasks").replaceChildren(found.line ? taskTable(found.line) : "");
  showStage(found.line || view ? "reading" : "welcome");
  showPreview(view, found, file.name, read);
  if (usable) onRead(found, file);
}

// Further files follow the table in one body, which the server cuts by their sizes.
function upload(route, chosen, others, parameters, signal, ask = json) {
  const further = [...others, ...mappingFiles()];
  const body = new Blob([file, ...further.map(([, each]) => each)]);
  if (body.size > MOST_BYTES) throw new Error("The file is over the size limit of 64 MiB.");
  const files = Object.fromEntries(further.map(([option, { name, size }]) => [option, { name, size }]));
  const query = new URLSearchParams({ name: file.name, options: JSON.stringify({ ...chosen, files }), ...parameters });
  return ask(`page/${route}?${query}`, { method: "POST", body, signal });
}

function options() {
  const { columns, demand, ...others } = Object.fromEntries(new FormData(form));
  const shares = pairs(demand.split(/[,;](?=[^,;]*=)/), "EV=30").map(([model, share]) => {
    if (!/^\d+([.,]\d{1,2}|\.\d+)?%?$/.test(share)) throw new Error(`The share of ${model} must be a plain number.`);
    return [model, parseFloat(share.replace(",", "."))];
  });
  const roles = pairs(columns.split("\n"), "TITLE=ROLE");
  const chosen = choices();
  return { ...others, ...chosen, columns: { ...Object.fromEntries(roles), ...chosen.columns }, demand: Object.fromEntries(shares) };
}

function pairs(texts, example) {
  return texts.filter((text) => text.trim()).map((text) => {
    const match = text.match(/^(.+)=(.+)$/);
    if (!match) throw new Error(`Write “${text.trim()}” in the form ${example}.`);
    return [match[1].trim(), match[2].trim()];
  });
}

function setRole(title, role) {
  chooseRole(title, role);
  return read();
}

// Messages name the command's options. Where one is spelt out in full, a button applies it.
function offerRemedies(problems) {
  const text = problems.join("\n");
  for (const [, title, role] of text.matchAll(/--column "?([^"=\n]+)=([a-z_]+)\b/g)) {
    if (title === "TITLE") continue;
    const words = role === "ignore" ? `Ignore “${title}”` : `Read “${title}” as ${role}`;
    byId("read-problems").append(element("button", { onclick: () => setRole(title, role) }, words));
  }
  // A choice made earlier may be the cause, so it must be in sight.
  const hasChoices = [...new FormData(form).values()].some(Boolean);
  if (/--(column|decimal|encoding|demand)/.test(text) || (text && hasChoices)) byId("reading-options").open = true;
}

function taskTable(line) {
  const models = (line.models ?? []).map((model) => model.name);
  const tasks = line.tasks ?? [], unit = line.timeUnit ? ` (${line.timeUnit})` : "";
  const times = models.length > 1 ? models.map((model) => `Time on ${model}`) : ["Time"];
  const shown = [
    ["Task", (task) => task.id ?? ""],
    tasks.some((task) => task.name) && ["Name", (task) => task.name ?? ""],
    line.twoSided && ["Side", (task) => SIDES[task.side] ?? "either"],
    ...times.map((title, index) => [title + unit, (task) => task.times?.[index] || "–"]),
    ["After", (task) => (task.predecessors ?? []).join(", ")],
  ].filter(Boolean);
  const rows = tasks.slice(0, MOST_ROWS).map((task) => shown.map(([, cell]) => cell(task)));
  return table("Tasks", shown.map(([title]) => title), rows, tasks.length);
}
