// How many operators build how many units: the shortest cycle time for each number of stations.

import { withUnit } from "../model/lines.js";
import { hasLocks, NO_LOCKS } from "../model/locks.js";
import { lastStation } from "../model/operators.js";
import { hasCycleTime } from "../model/options.js";
import { askedOf, forCycleTime, slotOf, validAsked } from "../model/settings.js";
import { costInWords } from "../model/terms/costs.js";
import { count, rounded } from "../model/words.js";
import { stream } from "../store/api.js";
import { perform, setData } from "../store/panel.js";
import { state } from "../store/store.js";
import { sendWithWholeLine } from "../store/with_line.js";
import { html, live } from "../vendor/lit.js";
import { download, onSubmit, targetOf, when } from "../views/parts.js";
import { takeButton } from "./taking.js";

/** @typedef {{from: string, to: string, points: Result[], result?: SweepResult}} Data */

const AROUND = 3;
const MOST_SIZES = 200;

/** @type {(data: Data) => number[]} */
function sizesOf({ from, to }) {
  const [first, last] = [from, to].map((text) => (/^\s*\d{1,5}\s*$/.test(text) ? Number(text) : 0));
  if (!first || last < first || last - first >= MOST_SIZES)
    throw new Error(`Give two whole numbers from 1, the smaller first, for ${MOST_SIZES} sizes at most.`);
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

/** A shift's time counts even where no units are typed. @type {(values: Asked["values"]) => number | undefined} */
const shiftOf = (values) =>
  values["working-time"] &&
  (values["working-time"] * (values["working-unit"] ? 60 : 1) * (values.availability ?? 100)) / 100;

/** @type {Work<Data>} */
async function work({ data, show, signal }) {
  show({ points: [], result: undefined });
  const stations = sizesOf(data);
  const { line, options, values } = validAsked(state.draft);
  const { takt, noSharing, seed, timeLimitSeconds: seconds } = options;
  const request = {
    line,
    stations,
    shiftMinutes: takt ? undefined : shiftOf(values),
    options: { takt, noSharing, seed, timeLimitSeconds: seconds && seconds / stations.length },
  };
  /** @type {Result[]} */
  let points = [];
  for await (const { point, result } of stream("v1/sweep", request, signal)) {
    points = result?.points ?? (point ? [...points, point] : points);
    show({ points, result });
  }
}

/** @type {(kind: string, name: string) => Work<Data>} */
const save =
  (kind, name) =>
  async ({ data, signal }) => {
    const { line } = askedOf(state.draft);
    const response = await sendWithWholeLine(`sweep-${kind}`, line, JSON.stringify(data.result), signal);
    download(new File([await response.blob()], name));
  };

/**
 * The settings under which the plan holds. A demand that it meets stays.
 * @type {(draft: Draft, point: Result) => ReturnType<typeof forCycleTime>}
 */
function settingsFor(draft, { cycleTime, caps, capacity }) {
  const { options } = askedOf(draft);
  const isPaced = hasCycleTime(options);
  const { typed, words } =
    isPaced && !capacity?.meetsDemand ? forCycleTime(draft, cycleTime) : { typed: draft.typed, words: "" };
  const cap = options.stations || !isPaced ? { [slotOf("stations").key]: `${caps.stations}` } : {};
  return { typed: { ...typed, ...cap }, words };
}

/** @type {(draft: Draft, point: Result, shortest: number, before?: Result) => unknown} */
function teamView(draft, point, shortest, before) {
  const { line } = askedOf(draft);
  const { plan, caps, capacity, cycleTime, conflict } = point;
  if (!plan) {
    const cause = conflict?.message ? `: ${conflict.message}` : "";
    const known = point.status === "STATUS_INFEASIBLE" ? `No plan exists${cause}` : "No plan was found in the time";
    return html`<li>
      <p><b>${count(caps.stations, "station")}.</b> ${known}.</p>
    </li>`;
  }
  if (point.stationCount < caps.stations && cycleTime === before?.cycleTime)
    return html`<li>
      <p><b>${count(caps.stations, "station")}.</b> No plan was found that builds more.</p>
    </li>`;
  const time = withUnit(line, rounded(cycleTime));
  const built = capacity?.unitsPerShift ? `${count(capacity.unitsPerShift, "unit")} a shift` : time;
  const isProven = point.proven.includes("OBJECTIVE_CYCLE_TIME");
  const bound = withUnit(line, rounded(point.cycleTimeLowerBound));
  const sentences = [
    capacity &&
      `${rounded(capacity.unitsPerHour)} an hour, and ${rounded(capacity.unitsPerOperator)} a shift for each operator.`,
    `A cycle time of ${time} with ${count(caps.stations, "station")}: ${isProven ? "proven the shortest" : `it takes at least ${bound}`}.`,
    capacity?.meetsDemand !== undefined && `It ${capacity.meetsDemand ? "meets" : "misses"} the demand.`,
    point.cost && `It costs ${costInWords(point.cost)}.`,
  ];
  const { typed, words } = settingsFor(draft, point);
  return html`<li>
    <div>
      <h3>${count(point.operatorCount, "operator")}</h3>
      <span class="length" .style=${`width: ${(100 * shortest) / cycleTime}%`}>${built}</span>
      <p>${sentences.filter(Boolean).join(" ")}</p>
    </div>
    ${takeButton(plan, () => ({ typed, locks: NO_LOCKS }), words)}
  </li>`;
}

/** @type {(data: Data, name: "from" | "to", label: string) => unknown} */
const sizeField = (data, name, label) =>
  html`<label
    >${label}<input
      id="teams-${name}"
      size="6"
      inputmode="numeric"
      autocomplete="off"
      .value=${live(data[name])}
      @input=${(/** @type {Event} */ event) => setData({ [name]: targetOf(event).value })}
  /></label>`;

/** @type {(draft: Draft, result: SweepResult) => unknown} */
const endView = (draft, { shiftMinutes }) =>
  html`<p class="note">
      Units are for a shift in which the line runs for ${rounded(shiftMinutes)}
      min${askedOf(draft).line.timeUnit ? "" : ", with the times taken as seconds"}. These plans do not count moves.
      ${when(hasLocks(draft.locks), () => "They do not keep the locks, and taking one frees them.")}
    </p>
    <p class="actions">
      <span class="note">Download</span>
      <button id="teams-report" @click=${() => perform(save("report", "team-sizes.html"))}>Report</button>
      <button id="teams-workbook" @click=${() => perform(save("workbook", "team-sizes.xlsx"))}>Workbook</button>
    </p>`;

/** @type {Panel<Data>} */
export default {
  id: "team-sizes",
  label: "Team sizes",
  title: "What each size of team builds",
  place: "questions",
  size: "wide",
  data({ draft }) {
    const today = lastStation(draft.operators) || AROUND;
    return { from: `${Math.max(1, today - AROUND)}`, to: `${today + AROUND}`, points: [] };
  },
  work,
  view(data, { draft }) {
    const shortest = Math.min(...data.points.filter(({ plan }) => plan).map(({ cycleTime }) => cycleTime));
    return html`<form id="teams-form" class="actions" @submit=${onSubmit(() => perform(work))}>
        ${sizeField(data, "from", "Stations, from")}${sizeField(data, "to", "to")}<button>Search</button>
      </form>
      <ul class="ways">
        ${data.points.map((point, at) => teamView(draft, point, shortest, data.points[at - 1]))}
      </ul>
      ${when(data.result, () => endView(draft, data.result))}`;
  },
};
