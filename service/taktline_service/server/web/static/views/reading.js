// The file: choosing it, what is wrong with it, and how it was read.

import { choicesInWords } from "../model/choices.js";
import { factsOf, labelWithUnit } from "../model/lines.js";
import { problemsOf } from "../model/messages.js";
import { sideWord } from "../model/operators.js";
import { askedOf } from "../model/settings.js";
import { listing } from "../model/words.js";
import { chooseExample, chooseFile, chooseReading, cleanTable, forgetChoices, isUsable } from "../store/reading.js";
import { attempt, state } from "../store/store.js";
import { guard, html } from "../vendor/lit.js";
import { dropDown, textInput } from "./fields.js";
import { download, fileButton, table, targetOf, when } from "./parts.js";
import { matrixView, peopleView } from "./people.js";
import { chooseOption, previewView } from "./preview.js";
import { noteView, problemsView } from "./problems.js";

const MOST_TASKS = 300;

/** @param {PlannerFile} file */
function statusView(file) {
  const { content, found, isReading } = file;
  if (isReading) return `Reading ${content.name}…`;
  return html`<b>${content.name}</b>${isUsable(file) ? `: ${found.about}` : " cannot be used yet."}`;
}

/** @param {State} now */
export const lineCard = ({ file, draft }) =>
  html`<section id="line" class="card" aria-labelledby="line-title">
    <h2 id="line-title"><span class="step">1</span> Line</h2>
    <div id="drop">
      ${fileButton("file", "Choose a spreadsheet", chooseFile)}
      <p class="note">or drop it on this page: XLSX, XLS, ODS or CSV</p>
    </div>
    <p class="row">
      <button id="example" class="quiet" @click=${chooseExample}>Try the chassis example</button>
      <a href="page/template.xlsx" download="line.xlsx">Get a template</a>
    </p>
    <p id="read-status" role="status" ?hidden=${!file || Boolean(draft)}>${when(file, () => statusView(file))}</p>
  </section>`;

export const WELCOME = html`<section id="welcome" class="card">
  <h2>From a task table to a balanced line</h2>
  <p>
    Give each task a row, with its time and the tasks that come before it. Add a side for a two-sided line, and a time
    column for each model.
  </p>
  <div class="scroll" tabindex="0">
    <table>
      <thead>
        <tr>
          <th>task</th>
          <th>name</th>
          <th>side</th>
          <th>predecessors</th>
          <th>time:EV</th>
          <th>time:FV</th>
        </tr>
      </thead>
      <tbody>
        <tr>
          <td>10</td>
          <td>Load frame</td>
          <td>E</td>
          <td></td>
          <td>18</td>
          <td>18</td>
        </tr>
        <tr>
          <td>20</td>
          <td>Fit battery</td>
          <td>L</td>
          <td>10</td>
          <td>35</td>
          <td>0</td>
        </tr>
        <tr>
          <td>30</td>
          <td>Fit fuel tank</td>
          <td>R</td>
          <td>10</td>
          <td>0</td>
          <td>28</td>
        </tr>
      </tbody>
    </table>
  </div>
  <p class="note">Your own column titles will mostly do. You see how the file was read before anything runs.</p>
</section>`;

/** @param {Line} line */
function taskTable(line) {
  const { models } = factsOf(line);
  /** @type {{title: string, cell: (task: Task) => unknown}[]} */
  const columns = [
    { title: "Task", cell: (task) => task.id },
    line.tasks.some((task) => task.name) && { title: "Name", cell: (task) => task.name },
    line.twoSided && { title: "Side", cell: (task) => sideWord(task.side) || "either" },
    ...models.map((model, index) => ({
      title: labelWithUnit(line, models.length > 1 ? `Time on ${model}` : "Time"),
      cell: (/** @type {Task} */ task) => task.times?.[index] || "–",
    })),
    { title: "After", cell: (task) => task.predecessors?.join(", ") },
  ];
  const shown = columns.filter(Boolean);
  const rows = line.tasks.slice(0, MOST_TASKS).map((task) => shown.map(({ cell }) => cell(task)));
  return table({ title: "Tasks", header: shown.map(({ title }) => title), rows, total: line.tasks.length }, MOST_TASKS);
}

/** @param {PlannerFile} file */
function keptView(file) {
  const kept = choicesInWords(file);
  const { dropped, found } = file;
  // An earlier choice may be the cause of a problem, so it must be in sight.
  return when(
    (kept.length || dropped?.length) && (dropped || found.problems.length),
    () =>
      html`<p id="kept" class="notice">
        <span
          >${when(kept.length, () => `Read with your choices: ${listing(kept, 12)}.`)}
          ${when(dropped?.length, () => `This file has no column for ${listing(dropped, 12)}.`)}</span
        >
        ${when(kept.length, () => html`<button class="quiet" @click=${forgetChoices}>Forget them</button>`)}
      </p>`,
  );
}

/** @param {Reading["unusedCells"]} unused */
function unusedView(unused) {
  const rows = unused.map((each) => [[each.table, each.cells].filter(Boolean).join(", "), each.text, each.reason]);
  return html`<details id="unused">
    <summary>Cells that were not used</summary>
    ${table({ title: "Not used", header: ["Cells", "The first holds", "Why"], rows })}
  </details>`;
}

/** @param {PlannerFile} file */
function optionsView({ choices: { texts, options } }) {
  /** @type {(name: keyof Choices["texts"]) => (text: string) => unknown} */
  const take = (name) => (text) =>
    text === state.file.choices.texts[name] ||
    chooseReading({ ...state.file.choices, texts: { ...state.file.choices.texts, [name]: text } });
  const encoding = (/** @type {string} */ text) =>
    text === (state.file.choices.options.encoding ?? "") || chooseOption("encoding", text.trim());
  return html`<details id="reading-options">
    <summary>More reading options</summary>
    <div class="choices">
      <label
        >Decimal
        mark${dropDown(
          "decimal",
          [
            ["", "Detect"],
            ["point", "point"],
            ["comma", "comma"],
          ],
          options.decimal ?? "",
          (mark) => chooseOption("decimal", mark),
        )}</label
      >
      <label
        >Encoding${textInput({ id: "encoding", key: "encoding", text: options.encoding ?? "", take: encoding, placeholder: "Detect" })}</label
      >
      <label
        >Models and their
        demand${textInput({ id: "models-demand", key: "models", text: texts.demand, take: take("demand"), placeholder: "EV=30, FV=70" })}</label
      >
      <label
        >Columns by title, one a line<textarea
          id="columns"
          rows="1"
          placeholder="Minutes=time:EV"
          .value=${texts.columns}
          @change=${(/** @type {Event} */ event) => take("columns")(targetOf(event).value)}
        ></textarea>
      </label>
    </div>
  </details>`;
}

/** @param {State} now */
export function readingCard({ file, busy }) {
  const { found, preview, choices, extras } = file;
  const { line } = askedOf(file);
  const clean = () => attempt("clean-table", "trouble", async () => download(await cleanTable()));
  return html`<section id="reading" class="card" aria-busy=${file.isReading}>
    <div class="row">
      <h2>
        ${isUsable(file) ? html`How <bdi>${file.content.name}</bdi> was read` : html`<bdi>${file.content.name}</bdi> cannot be used yet`}
      </h2>
      <button
        id="clean-table"
        class="quiet"
        title="A workbook that reads back with no options"
        ?hidden=${!isUsable(file)}
        aria-busy=${busy.includes("clean-table")}
        @click=${clean}
      >
        Download as a clean table
      </button>
    </div>
    ${problemsView("read-problems", problemsOf(found))} ${problemsView("guesses", found.guesses ?? [], "guesses")}
    ${keptView(file)}
    <ul id="notes" class="note">
      ${(file.notes ?? found.notes).map(noteView)}
    </ul>
    ${when(found.unusedCells?.length, () => unusedView(found.unusedCells))}
    <div id="preview">${guard([preview, found, choices, extras], () => when(preview, () => previewView(file)))}</div>
    ${matrixView(file)}${when(isUsable(file), () => peopleView(state))}${optionsView(file)}
    <div id="tasks">${guard([found, line], () => when(found.line, () => taskTable(line)))}</div>
  </section>`;
}
