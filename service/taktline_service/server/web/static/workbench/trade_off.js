// The front of moves against stations, or against the cycle time, counted from the open plan.

import { stream } from "../api.js";
import { count, element, rounded, table } from "../dom.js";
import { onAsk, takeButton } from "./asking.js";
import { draft } from "./draft.js";
import { lineAfter, withUnit } from "./lines.js";
import { hasLocks } from "./locks.js";
import { shownPlan, solveRequest } from "./running.js";

onAsk("trade-off", "What each move buys", async (show, signal) => {
  const { line, locks } = draft, { request } = solveRequest(shownPlan());
  const isOfStations = Boolean(request.options.cycleTime || request.options.takt);
  const inWords = (value) => (isOfStations ? count(value, "station") : withUnit(line, rounded(value)));
  const row = ({ moves, value, moveLowerBound, lowerBound, result }, _, points) => {
    const { plan } = result;
    const bar = element("span", { className: "length" }, inWords(value));
    bar.style.width = `${(100 * value) / points[0].value}%`;
    const known = moves <= moveLowerBound && value <= lowerBound ? "Proven" : `At least ${count(moveLowerBound, "move")}`;
    return [moves, bar, plan.operatorCount, known, takeButton(plan, { line: lineAfter(line, result) })];
  };
  let points = [];
  for await (const { point, result } of stream("v1/trade-off", { ...request, options: { ...request.options, goal: undefined } }, signal)) {
    const isKept = ({ moves, value }) => moves < point.moves || value < point.value;
    points = result?.points ?? (point ? [...points.filter(isKept), point].sort((a, b) => a.moves - b.moves) : points);
    show(
      element("p", { className: "lead" }, result ? outcome(result) : "Searching…"),
      points.length ? table("Plans that no other beats in both", ["Moves", isOfStations ? "Stations" : "Cycle time", "Operators", "Known", ""], points.map(row)) : "",
      element("p", { className: "note" }, "Moves count from the plan in the chart, within the caps on moves and stations",
        hasLocks(locks) ? ", and with the locks in place." : ".", isOfStations ? " With stations alone in the settings, they are weighed against the cycle time." : ""));
  }
});

function outcome({ points, complete, conflict }) {
  if (!points.length) return complete ? conflict?.message || "No plan exists." : "No plan was found in the time.";
  if (!complete) return `${count(points.length, "plan")} found. A longer search may find better ones.`;
  return points.length > 1 ? `${points.length} plans. It is proven that none is missing.` : "One plan. It is proven that more moves buy nothing.";
}
