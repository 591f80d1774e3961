// An engineering change: a new export for the open plan, which keeps its rules, terms, settings and locks.

import { hasPlan } from "../model/drafts.js";
import { spelledOut } from "../model/lines.js";
import { inPageWords } from "../model/messages.js";
import { searchOf } from "../model/requests.js";
import { withLine } from "../model/settings.js";
import { isEditable } from "../model/state.js";
import { json } from "../store/api.js";
import { edit } from "../store/editing.js";
import { closePanel, openPanel, perform, setData } from "../store/panel.js";
import { chooseFile, copyOf } from "../store/reading.js";
import { reoptimise } from "../store/searching.js";
import { state } from "../store/store.js";
import { html } from "../vendor/lit.js";
import { fileButton, when } from "../views/parts.js";

/** @typedef {{file?: File, found?: {request: SolveRequest, notes: string[]}}} Data */

/** @type {Work<Data>} */
async function work({ data: { file }, show, signal }) {
  show({ found: undefined });
  const body = new Blob([`${JSON.stringify(searchOf(state.draft, true).request)}\n`, file]);
  const query = new URLSearchParams({ name: file.name });
  show({ found: await json(`page/change-tasks?${query}`, { method: "POST", body, signal }) });
}

/** @param {File} given */
async function choose(given) {
  setData({ file: await copyOf(given) });
  await perform(work);
}

/** @type {(line: Line) => (task: string) => boolean} */
function isTaskOf(line) {
  const ids = new Set(line.tasks.map(({ id }) => id));
  return (task) => ids.has(task);
}

/** It is an edit, and can be undone. @param {SolveRequest} request */
function take(request) {
  const { draft } = state;
  const { line } = spelledOut(request);
  const stays = isTaskOf(line);
  const operators = Object.entries(draft.operators).map(([key, tasks]) => [key, tasks.filter(stays)]);
  closePanel();
  edit({
    ...withLine(draft, line),
    operators: Object.fromEntries(operators),
    locks: { ...draft.locks, tasks: draft.locks.tasks.filter(stays) },
  });
  reoptimise({ startingLine: request.startingLine, startingPlan: request.startingPlan });
}

/** @type {(found: Data["found"], draft: Draft) => unknown} */
function changeView({ request, notes }, { locks }) {
  const stays = isTaskOf(request.line);
  const lapsing = locks.tasks
    .filter((task) => !stays(task))
    .map((task) => `A lock lapses with the dropped task ${task}.`);
  return html`<ul id="task-changes">
    ${[...notes, ...lapsing].map((note) => html`<li>${inPageWords({ text: note }, request.line).text}</li>`)}
  </ul>`;
}

/** @type {Panel<Data>} */
const panel = {
  id: "new-tasks",
  label: "New tasks",
  title: "A new list of tasks",
  place: "editing",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft),
  data: () => ({}),
  view({ file, found }, { draft }) {
    const openAlone = () => {
      closePanel();
      chooseFile(file);
    };
    return html`<p class="note">The plan, its rules, terms, settings and locks stay. Tasks are matched by id.</p>
      <p>
        ${fileButton("new-tasks-file", file ? "Choose another file" : "Choose the new export", choose)} ${file?.name}
      </p>
      ${when(found, () => changeView(found, draft))}
      <p>
        ${when(found, () => html`<button id="take-tasks" class="primary" @click=${() => take(found.request)}>Rebalance with these tasks</button>`)}
        ${when(file, () => html`<button id="open-alone" @click=${openAlone}>Open it as another line</button>`)}
      </p>`;
  },
};

export default panel;

/** On an open plan, a file is first offered as its new tasks. @param {File} file */
export function dropFile(file) {
  if (!isEditable(state) || !hasPlan(state.draft)) return chooseFile(file);
  openPanel(panel);
  return choose(file);
}
