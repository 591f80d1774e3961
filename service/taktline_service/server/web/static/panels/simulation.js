// What the open plan builds in a shift or a day, and where it loses. The server words and draws the answer.

import { hasPlan } from "../model/drafts.js";
import { choice, number, TEXT } from "../model/kinds.js";
import { assignmentOf } from "../model/operators.js";
import { judgedBy } from "../model/requests.js";
import { askedOf } from "../model/settings.js";
import { stream } from "../store/api.js";
import { evaluationOf } from "../store/checking.js";
import { perform, setData } from "../store/panel.js";
import { staffShown } from "../store/people.js";
import { state } from "../store/store.js";
import { readTable, sendWithLine } from "../store/with_line.js";
import { guard, html, live } from "../vendor/lit.js";
import { dropDown } from "../views/fields.js";
import { download, figure, fileButton, onSubmit, table, targetOf, when } from "../views/parts.js";

/**
 * @typedef {{sentences: string[], charts: string[], tables: Table[], method: string[]}} View
 * @typedef {{id: string, label: string, kind: Kind, placeholder?: string, isUnpaced?: boolean}} Setting
 * @typedef {{typed: Record<string, string>, file?: File, notes?: string[], output?: any, view?: View}} Data
 */

/** @type {Kind} */
const PLACES = {
  ...TEXT,
  parse(text) {
    if (!/^[\d\s,;]*$/.test(text)) throw new Error("Write whole numbers, as in 3,0,1.");
    return text.match(/\d+/g)?.map(Number);
  },
};

/** @type {Setting[]} */
const SETTINGS = [
  { id: "flow", label: "Flow", kind: choice(["", "paced"], ["FLOW_UNPACED", "unpaced"]) },
  {
    id: "distribution",
    label: "Task times",
    kind: choice(["", "normal"], ["DISTRIBUTION_LOGNORMAL", "lognormal"], ["DISTRIBUTION_EXPONENTIAL", "exponential"]),
  },
  { id: "units", label: "Units a day", kind: number({ min: 1, max: 1e9 }), placeholder: "The takt's" },
  { id: "hours", label: "Working hours a day", kind: number({ min: 0.01, max: 24 }), placeholder: "The takt's, or 8" },
  { id: "buffers", label: "Buffers", kind: PLACES, placeholder: "Such as 3,0,1", isUnpaced: true },
  {
    id: "placeBuffers",
    label: "Or places to find",
    kind: number({ max: 1000, whole: true }),
    placeholder: "None",
    isUnpaced: true,
  },
];

/** What was last asked, so that an edited plan is simulated alike. @type {Data} */
let kept = { typed: {} };

/** @type {(typed: Data["typed"]) => Setting[]} */
const offered = (typed) => SETTINGS.filter(({ isUnpaced }) => !isUnpaced || typed.flow);

/** @type {(typed: Data["typed"], takt?: Takt) => object} */
function settingsOf(typed, takt) {
  const values = offered(typed).map(({ id, label, kind }) => {
    try {
      return [id, kind.parse(typed[id] ?? "")];
    } catch (error) {
      throw new Error(`${label} cannot be “${typed[id]}”. ${error.message}`);
    }
  });
  const { units, hours, ...others } = Object.fromEntries(values);
  const daily = takt?.unitsPerShift
    ? { unitsPerShift: undefined, unitsPerDay: takt.unitsPerShift * (takt.shifts ?? 1) }
    : {};
  const target = {
    ...takt,
    ...daily,
    ...(units && { unitsPerDay: units, unitsFromDemand: undefined }),
    ...(hours && { workingMinutes: 60 * hours, shifts: undefined }),
  };
  return { ...others, target: units || hours ? target : undefined };
}

/** @type {(route: string, output: object, signal: AbortSignal) => Promise<Response>} */
const sendOutput = (route, output, signal) =>
  sendWithLine(route, askedOf(state.draft).line, JSON.stringify(output), signal);

/** @type {Work<Data>} */
async function draw({ data: { output }, show, signal }) {
  if (output) show({ view: await (await sendOutput("simulation", output, signal)).json() });
}

/** @type {Work<Data>} */
async function work({ data: { typed, file }, show, signal }) {
  const { draft } = state;
  kept = { typed, file };
  show({ output: undefined, view: undefined, notes: [] });
  const { timeLimitSeconds, seed } = askedOf(draft).options;
  const plan = judgedBy(draft, (await evaluationOf(draft)).plan.cycleTime);
  const { entries: downtime, notes } = await readTable("downtime", plan.line, file, signal);
  const assignment = assignmentOf(askedOf(draft).line, draft.operators, undefined, staffShown(state));
  const request = { ...plan, ...settingsOf(typed, plan.takt), assignment, downtime, timeLimitSeconds, seed };
  for await (const { soFar, result } of stream("v1/simulate", request, signal))
    if (result ?? soFar) show({ notes, output: result ?? { ...soFar, interrupted: true } });
  await draw({ data: state.panel.data, show, signal });
}

/** @param {File} [file] */
function takeDowntime(file) {
  setData({ file });
  perform(work);
}

/** @type {Work<Data>} */
async function saveReport({ data, signal }) {
  download(new File([await (await sendOutput("simulation-report", data.output, signal)).blob()], "simulation.html"));
}

/** @type {(typed: Data["typed"], setting: Setting) => unknown} */
function settingView(typed, { id, label, kind, placeholder }) {
  /** @param {string} text */
  const type = (text) => setData({ typed: { ...typed, [id]: text } });
  const control = kind.choices
    ? dropDown(`simulate-${id}`, kind.choices, typed[id] ?? "", type)
    : html`<input
        id=${`simulate-${id}`}
        size="14"
        placeholder=${placeholder}
        autocomplete="off"
        .value=${live(typed[id] ?? "")}
        @input=${(/** @type {Event} */ event) => type(targetOf(event).value)}
      />`;
  return html`<label>${label}${control}</label>`;
}

/** @param {View} view */
const answerView = ({ sentences: [answer, ...others], charts, tables, method }) =>
  html`<p class="lead">${answer}</p>
    <ul>
      ${others.map((sentence) => html`<li>${sentence}</li>`)}
    </ul>
    ${charts.map(figure)} ${tables.map((each) => table(each))}
    <p class="note">${method.join(" ")}</p>
    <p><button id="simulation-report" @click=${() => perform(saveReport)}>Download the report</button></p>`;

/** @param {Data["output"]} output */
const soFarView = ({ throughputLow, throughputHigh, period }) =>
  html`<p class="lead">
    So far: from ${[throughputLow, throughputHigh].map((end) => (end * period.length).toFixed(1)).join(" to ")} units a
    ${period.isDay ? "day" : "shift"}.
    <button id="simulate-stop" @click=${() => perform(draw)}>Stop</button>
  </p>`;

/** @type {Panel<Data>} */
export default {
  id: "simulate",
  label: "Simulate",
  title: "What it builds in a day",
  place: "questions",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft),
  data: () => kept,
  work,
  view: ({ typed, file, notes = [], output, view }) =>
    html`<form id="simulate-form" class="actions" @submit=${onSubmit(() => perform(work))}>
        ${offered(typed).map((setting) => settingView(typed, setting))}
        <button>Simulate</button>
      </form>
      <p class="actions">
        ${fileButton("simulate-downtime", "Downtime file…", takeDowntime)}
        <span class="note"
          ><bdi>${file?.name ?? "Station or tool, with MTBF and MTTR or availability."}</bdi> ${notes.join(" ")}</span
        >
        ${when(file, () => html`<button class="quiet" @click=${() => takeDowntime()}>Remove</button>`)}
      </p>
      ${when(output && !view, () => soFarView(output))} ${guard([view], () => when(view, () => answerView(view)))}`,
};
