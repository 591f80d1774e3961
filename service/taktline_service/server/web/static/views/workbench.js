// The open draft: its headline, figures and chart, and all that can be done with it.

import { chart, overview } from "../chart/live.js";
import { hasPlan } from "../model/drafts.js";
import { factsOf } from "../model/lines.js";
import { inPageWords } from "../model/messages.js";
import { askedOf } from "../model/settings.js";
import { canRedo, canUndo, isSearching } from "../model/state.js";
import {
  draftLabel,
  draftName,
  drawingOf,
  headlineOf,
  locksInTheWay,
  planShown,
  progressOf,
  tilesOf,
  verdictOf,
} from "../model/status.js";
import { count } from "../model/words.js";
import { redo, setView, undo } from "../store/editing.js";
import { fetchFile, hasJobsFiles } from "../store/saving.js";
import { stop } from "../store/searching.js";
import { attempt, state } from "../store/store.js";
import { guard, html } from "../vendor/lit.js";
import { movesView, violationsView } from "./findings.js";
import { guessesView } from "./guesses.js";
import { panelButtons } from "./panel.js";
import { download, figure, table, when } from "./parts.js";
import { peopleView } from "./people.js";
import { freeButtons, restView } from "./rest.js";
import { scheduleView } from "./schedule.js";
import { taskView } from "./task.js";
import { legendView, toolbarView } from "./toolbar.js";

const DOWNLOADS = [
  { kind: "report", label: "Report" },
  { kind: "workbook", label: "Workbook" },
  { kind: "work-sheets", label: "Work sheets", needsPlan: true },
  { kind: "plan.csv", label: "CSV", needsPlan: true },
  { kind: "plan.json", label: "JSON" },
];

function toggleSettings() {
  setView({ settingsBeside: !state.view.settingsBeside });
  // Once the settings have been drawn where they belong.
  setTimeout(
    () =>
      state.view.settingsBeside &&
      /** @type {HTMLElement} */ (document.querySelector("#question input:enabled")).focus(),
  );
}

/** @param {State} now */
function headlineView(now) {
  const { line } = now.draft.said;
  const label = draftLabel(now);
  const { answer, tone } = headlineOf(now);
  const inTheWay = locksInTheWay(now);
  const editing = () =>
    html`<div id="editing" class="actions">
      <button id="undo" title="Ctrl+Z" ?disabled=${!canUndo(now) && !now.typing} @click=${undo}>Undo</button>
      <button id="redo" title="Ctrl+Y" ?disabled=${!canRedo(now)} @click=${redo}>Redo</button>
      <button id="settings" aria-pressed=${now.view.settingsBeside} @click=${toggleSettings}>Settings</button>
      ${panelButtons(now, "editing")}
    </div>`;
  return html`<div class="row">
    <div class="titles">
      <p class="kicker">
        <span id="job-state" class="state ${label.tone}">${label.words}</span>
        <bdi id="job-name">${draftName(now)}: ${count(line.tasks.length, "task")}</bdi>
      </p>
      <h2 id="answer" class=${tone} tabindex="-1" aria-live="polite">${inPageWords({ text: answer }, line).text}</h2>
      ${when(inTheWay.isProven, () => html`<p id="conflict" class="actions">${freeButtons(inTheWay.named)}</p>`)}
    </div>
    ${isSearching(now) ? html`<button id="stop" class="primary" @click=${stop}>Stop and keep the best</button>` : editing()}
  </div>`;
}

/** @param {State} now */
function figuresView(now) {
  const tiles = tilesOf(now);
  return html`<dl id="figures" class=${planShown(now).isStale ? "stale" : ""} ?hidden=${!tiles.length}>
    ${tiles.map(
      ({ name, value, remark, proven }) =>
        html`<div>
          <dt>${name}</dt>
          <dd class="value">${value}</dd>
          <dd class=${proven ? "proven" : ""}>${remark}</dd>
        </div>`,
    )}
  </dl>`;
}

/** @param {State} now */
function downloadsView(now) {
  const offered = DOWNLOADS.filter(({ needsPlan }) => hasPlan(now.draft) || (!needsPlan && hasJobsFiles(now)));
  return when(
    offered.length,
    () =>
      html`<div id="exports" class="actions">
        <span class="note">Download</span>${offered.map(
          ({ kind, label }) =>
            html`<button
              id=${kind.replace(".", "-")}
              aria-busy=${now.busy.includes(kind)}
              @click=${() => attempt(kind, "trouble", async () => download(await fetchFile(kind)))}
            >
              ${label}
            </button>`,
        )}
      </div>`,
  );
}

/** @type {(drawing: Drawing | undefined, isOpen: boolean) => unknown} */
const courseView = (drawing, isOpen) =>
  when(
    drawing?.convergence.length || drawing?.findings.length,
    () =>
      html`<details id="course" ?open=${isOpen}>
        <summary>The course of the search</summary>
        <div id="convergence">${drawing.convergence.map(figure)}</div>
        <div id="findings">${drawing.findings.map((each) => table(each))}</div>
      </details>`,
  );

/** @param {State} now */
export function workbenchCard(now) {
  const {
    draft,
    view: { chosen, model },
  } = now;
  const { line, options } = askedOf(draft);
  const searching = isSearching(now);
  const verdict = now.verdicts.of(draft);
  const { tone, words } = verdictOf(now);
  const { proofs } = headlineOf(now);
  const drawing = drawingOf(draft);
  const clock = () =>
    html`<progress
        id="clock"
        aria-label="Time used"
        max=${options.timeLimitSeconds ?? 30}
        value=${now.watching.progress?.elapsedSeconds ?? 0}
      ></progress>
      <p id="progress" class="note">${progressOf(now)}</p>`;
  // What takes long on a long line is passed over while only the hint or a field's text changes.
  return html`<section id="job" class="card">
    ${headlineView(now)}${guessesView(now)}${when(searching, clock)}
    ${guard([draft, verdict.evaluation, verdict.error], () => figuresView(now))}
    <div id="workbench">
      ${when(hasPlan(draft) || !searching, () => toolbarView(now))}
      <div id="yamazumi" ?hidden=${!hasPlan(draft)}>
        ${overview.canvas}${chart.holder}
        ${guard([draft, verdict.evaluation, chosen === null, model], () => legendView(now))}
        <p id="keys" class="note">
          Drag a task, or use the keys: arrows choose, Space picks up and puts down, Esc cancels, L locks.
        </p>
      </div>
      <p
        id="verdict"
        role="status"
        class=${tone}
        ?hidden=${!hasPlan(draft) || (searching && tone === "checking")}
        .textContent=${words}
      ></p>
      <div id="beside">
        ${guard([draft, chosen, searching, now.typing], () => when(factsOf(line).tasks.has(chosen) && !searching, () => taskView(draft, chosen)))}
        ${guard([line, verdict.evaluation, verdict.error], () => violationsView(line, verdict))}
        ${guard([draft], () => movesView(draft))}
      </div>
      ${when(hasPlan(draft) && !searching, () => restView(now))}
    </div>
    ${guard([draft, verdict.evaluation, searching, now.typing], () => when(!searching, () => peopleView(now)))}
    ${when(
      !searching,
      () =>
        html`<div class="row">
          <div id="questions" class="actions">${panelButtons(now, "questions")}</div>
          ${downloadsView(now)}
        </div>`,
    )}
    ${guard([draft, verdict.evaluation, now.schedule, model], () => scheduleView(now))}
    <p id="proofs" ?hidden=${!proofs}>${guard([proofs], () => inPageWords({ text: proofs }).text)}</p>
    ${guard([drawing, searching], () => courseView(drawing, searching))}
  </section>`;
}
