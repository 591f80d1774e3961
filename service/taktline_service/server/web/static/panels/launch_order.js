// The order in which to launch the models on the open plan.

import { MODEL_COLOURS } from "../model/bars.js";
import { hasPlan } from "../model/drafts.js";
import { number } from "../model/kinds.js";
import { factsOf, withUnit } from "../model/lines.js";
import { assignmentOf, keyOf, nameOf } from "../model/operators.js";
import { judgedBy } from "../model/requests.js";
import { askedOf } from "../model/settings.js";
import { count, rounded, sum } from "../model/words.js";
import { post, send } from "../store/api.js";
import { evaluationOf } from "../store/checking.js";
import { perform, setData } from "../store/panel.js";
import { staffShown } from "../store/people.js";
import { state } from "../store/store.js";
import { readTable } from "../store/with_line.js";
import { guard, html, live } from "../vendor/lit.js";
import { download, fileButton, onSubmit, table, targetOf, when } from "../views/parts.js";

const MOST_SECONDS = 5;
const MOST_UNITS = 500;
const MOST_CAUSES = 10;
const LONG_RUN = 100; // units, for a demand that may have been typed as a ratio

/** @typedef {{units: string, file?: File, notes?: string[], launch?: LaunchOrder}} Data */

/** @type {Work<Data>} */
async function work({ data, show, signal }) {
  const { draft } = state;
  const units = number({ min: 1, max: 5000, whole: true }).parse(data.units);
  const { timeLimitSeconds = MOST_SECONDS, seed } = askedOf(draft).options;
  show({ launch: undefined });
  const plan = {
    ...judgedBy(draft, (await evaluationOf(draft)).plan.cycleTime),
    assignment: assignmentOf(askedOf(draft).line, draft.operators, undefined, staffShown(state)),
  };
  const { entries: orders, notes } = await readTable("orders", plan.line, data.file, signal);
  const request = {
    ...plan,
    orders,
    units: orders ? undefined : units,
    seed,
    minUnits: LONG_RUN,
    timeLimitSeconds: Math.min(MOST_SECONDS, timeLimitSeconds),
  };
  show({ notes, launch: (await post("v1/sequence", request, signal)).launchOrder });
}

/** @param {File} [file] */
function takeOrders(file) {
  setData({ file });
  perform(work);
}

/** The server writes it, as the command does. @param {LaunchOrder} launch */
function saveCsv({ order, units, cycleTime, operators }) {
  const needed = { order, units, cycleTime, operators: operators.map(({ overloads }) => ({ overloads })) };
  perform(async ({ signal }) =>
    download(
      new File([await (await send("POST", "page/launch-order.csv", needed, signal)).blob()], "launch-order.csv"),
    ),
  );
}

/** @type {(line: Line, launch: LaunchOrder) => unknown} */
function launchView(line, whole) {
  const launch = whole.atTakeRates ?? whole;
  const { order, overload, overloadLowerBound, optimal, evenSpreadOverload, causes, violations, operators } = launch;
  const { models } = factsOf(line);
  const time = (/** @type {number} */ amount) => withUnit(line, rounded(amount));
  const bound = optimal
    ? "No order of these units has less."
    : `No order of these units has less than ${time(overloadLowerBound)}.`;
  /** @type {(model: string, index: number) => unknown} */
  const unit = (model, index) => {
    const left = sum(operators.map(({ overloads }) => overloads[index]));
    const { id, options = [] } = launch.units[index] ?? {};
    const label = [model, ...options].join("+");
    const colour = models.length <= MODEL_COLOURS ? `model-${models.indexOf(model)}` : "every-model";
    return html`<li
      class="${colour} ${left ? "overloaded" : ""}"
      title=${left ? `${label}: ${time(left)} of overload` : label}
    >
      <small>${id || index + 1}</small><bdi>${label}</bdi>${when(left, () => html`<small>+${rounded(left)}</small>`)}
    </li>`;
  };
  const totals = operators
    .filter((each) => each.overload)
    .sort((one, other) => other.overload - one.overload)
    .map((each) => [nameOf(line, keyOf(each)), each.overloads.filter(Boolean).length, time(each.overload)]);
  const runs = causes.map((cause) => [nameOf(line, keyOf(cause)), cause.models.join(", "), time(cause.overload)]);
  return html`<p class="lead">
      ${count(order.length, "unit")} with ${overload ? `${time(overload)} of overload` : "no overload"}.
    </p>
    <p>
      ${when(overload, () => `That is work left to a helper, on the units with a red edge. ${bound}`)}
      ${when(evenSpreadOverload, () => `With each model spread evenly, it would be ${time(evenSpreadOverload)}.`)}
      ${when(whole.atTakeRates, () => `That is at the take rates. With every option on every unit, it would be ${time(whole.overload)}.`)}
      ${when(violations.length, () => `The plan breaks ${count(violations.length, "rule")}.`)}
    </p>
    <ol class="order">
      ${order.slice(0, MOST_UNITS).map(unit)}
    </ol>
    ${when(order.length > MOST_UNITS, () => html`<p class="note">These are the first ${MOST_UNITS}. The download has all.</p>`)}
    ${when(totals.length, () => table({ title: "Overload by operator", header: ["Operator", "Units", "In all"], rows: totals }))}
    ${when(runs.length, () => table({ title: "What causes the overload", header: ["Operator", "Models in a row", "Overload"], rows: runs }, MOST_CAUSES))}
    <p><button id="launch-csv" @click=${() => saveCsv(launch)}>Download as CSV</button></p>`;
}

/** @param {Line} line */
const unitsDiffer = ({ models, tasks }) => models?.length > 1 || tasks.some(({ takeRate }) => takeRate < 100);

/** @type {Panel<Data>} */
export default {
  id: "launch-order",
  label: "Launch order",
  place: "questions",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft) && unitsDiffer(askedOf(draft).line),
  data: () => ({ units: "" }),
  work,
  view: ({ units, file, notes = [], launch }, { draft }) =>
    html`<form id="launch-form" class="actions" @submit=${onSubmit(() => perform(work))}>
        <label class="inline"
          >Units to launch<input
            id="launch-units"
            ?disabled=${Boolean(file)}
            inputmode="numeric"
            placeholder="Default"
            autocomplete="off"
            .value=${live(units)}
            @input=${(/** @type {Event} */ event) => setData({ units: targetOf(event).value })}
        /></label>
        <button>Order these</button>
      </form>
      <p class="actions">
        ${fileButton("launch-orders", "The day's orders…", takeOrders)}
        <span class="note"
          ><bdi>${file?.name ?? "A row for each unit, with its model and options."}</bdi> ${notes.join(" ")}</span
        >
        ${when(file, () => html`<button class="quiet" @click=${() => takeOrders()}>Remove</button>`)}
      </p>
      ${guard([launch], () => when(launch, () => launchView(askedOf(draft).line, launch)))}`,
};
