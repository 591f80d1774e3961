// The front of moves against stations, or against the cycle time, counted from the open plan.

import { hasPlan } from "../model/drafts.js";
import { lineAfter, withUnit } from "../model/lines.js";
import { hasLocks } from "../model/locks.js";
import { hasCycleTime } from "../model/options.js";
import { searchOf } from "../model/requests.js";
import { askedOf, withLine } from "../model/settings.js";
import { costInWords } from "../model/terms/costs.js";
import { isU } from "../model/terms/u_line.js";
import { count, rounded } from "../model/words.js";
import { stream } from "../store/api.js";
import { jobRequest } from "../store/searching.js";
import { state } from "../store/store.js";
import { html } from "../vendor/lit.js";
import { when } from "../views/parts.js";
import { takeButton } from "./taking.js";

/** @type {(result: TradeOffResult, isLocked: boolean) => string} */
export function outcome({ points, complete, conflict }, isLocked) {
  if (!points.length && !complete) return "No plan was found in the time.";
  if (!points.length)
    return isLocked
      ? "No plan exists with the locks in place."
      : `No plan exists${conflict?.message ? `: ${conflict.message}` : ""}.`;
  if (!complete) return `${count(points.length, "plan")} found. A longer search may find better ones.`;
  return points.length > 1
    ? `${points.length} plans. It is proven that none is missing.`
    : "One plan. It is proven that more moves buy nothing.";
}

/**
 * A search may swap two locked tasks that no model has both of, but not on a U.
 * @type {(result: Result) => (draft: Draft, operators: Operators) => Partial<Draft>}
 */
export const partsWith = (result) => (draft, operators) => ({
  operators: {
    ...operators,
    ...(!isU(askedOf(draft).line) &&
      Object.fromEntries(draft.locks.operators.map((key) => [key, draft.operators[key] ?? []]))),
  },
  ...(result.renumbering && withLine(draft, lineAfter(askedOf(draft).line, result))),
});

/**
 * Shows the points as they are found, and then the result.
 * @type {(search: Scenario, show: (parts: {points: TradeOffPoint[], result?: TradeOffResult}) => void, signal: AbortSignal) => Promise<void>}
 */
export async function followFront(search, show, signal) {
  const { request } = await jobRequest(search, "", signal);
  /** @type {TradeOffPoint[]} */
  let points = [];
  for await (const { point, result } of stream(
    "v1/trade-off",
    { ...request, options: { ...request.options, goal: undefined } },
    signal,
  )) {
    if (point)
      points = [...points.filter(({ moves, value }) => moves < point.moves || value < point.value), point].sort(
        (one, other) => one.moves - other.moves,
      );
    show({ points: result?.points ?? points, result });
  }
}

/** @type {Panel<{points: TradeOffPoint[], result?: TradeOffResult}>} */
export default {
  id: "trade-off",
  label: "Trade-off front",
  title: "What each move buys",
  place: "questions",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft),
  data: () => ({ points: [] }),
  work: ({ show, signal }) => followFront(searchOf(state.draft, true), show, signal),
  view({ points, result }, { draft, panel }) {
    const { line, options } = askedOf(draft);
    const isOfStations = hasCycleTime(options);
    /** @param {TradeOffPoint} point */
    const row = ({ moves, value, moveLowerBound, lowerBound, result: found }) =>
      html`<li>
        <div>
          <span class="length" .style=${`width: ${(100 * value) / points[0].value}%`}
            >${isOfStations ? count(value, "station") : withUnit(line, rounded(value))}</span
          >
          <p>
            <b>${count(moves, "move")}</b>, ${count(found.plan.operatorCount, "operator")}.
            ${moves <= moveLowerBound && value <= lowerBound ? "Proven." : `It takes at least ${count(moveLowerBound, "move")}.`}
            ${when(found.cost, () => `With the moves, it costs ${costInWords(found.cost)}.`)}
          </p>
        </div>
        ${takeButton(found.plan, partsWith(found))}
      </li>`;
    return html`<p class="lead">
        ${result ? outcome(result, hasLocks(draft.locks)) : when(panel.isBusy, () => "Searching…")}
      </p>
      <ul class="ways">
        ${points.map(row)}
      </ul>
      <p class="note">
        Moves count from the plan in the chart, within the caps on moves and
        stations${hasLocks(draft.locks) ? ", and with the locks in place." : "."}
        ${when(isOfStations, () => "With stations alone in the settings, they are weighed against the cycle time.")}
      </p>`;
  },
};
