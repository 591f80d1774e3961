// A tool fails mid-shift: the moves and the pace that each way to carry on takes, on today's stations.

import { hasPlan } from "../model/drafts.js";
import { stationLabel, taskTitle } from "../model/lines.js";
import { hasLocks } from "../model/locks.js";
import { keyOf, nameOf, stationCount } from "../model/operators.js";
import { searchOf } from "../model/requests.js";
import { askedOf, forCycleTime, withLine } from "../model/settings.js";
import { unitsAnHour } from "../model/takt.js";
import { toolsOf, withFixedTool } from "../model/terms/equipment.js";
import { count } from "../model/words.js";
import { evaluationOf } from "../store/checking.js";
import { edit } from "../store/editing.js";
import { closePanel, perform } from "../store/panel.js";
import { state } from "../store/store.js";
import { html } from "../vendor/lit.js";
import { table, when } from "../views/parts.js";
import { takeButton } from "./taking.js";
import { followFront, outcome, partsWith } from "./trade_off.js";

const WAY_BACK = "The work sheets are marked as temporary. After the repair, undo this edit, or open the usual plan.";

/** @typedef {{line?: Line, failure?: string, usual?: number, points: TradeOffPoint[], result?: TradeOffResult}} Data */

/** @type {(tool: Rule["fixedTool"], station: number) => Promise<void>} */
const markDown = (tool, station) =>
  perform(async ({ show, signal }) => {
    const { draft } = state;
    const line = withFixedTool(askedOf(draft).line, { ...tool, down: [...tool.down, station] });
    const failure = `${tool.name} at station ${stationLabel(line, station)}`;
    show({ line, failure, points: [], result: undefined });
    const { plan } = await evaluationOf(draft);
    show({ usual: plan.cycleTime });
    const search = searchOf({ ...draft, ...withLine(draft, line) }, true);
    const { timeLimitSeconds, seed, noSharing } = search.request.options;
    const options = { stations: stationCount(plan), timeLimitSeconds, seed, noSharing };
    await followFront({ ...search, request: { ...search.request, options } }, show, signal);
  });

/** @type {(tool: Rule["fixedTool"], station: number) => void} */
function markRepaired(tool, station) {
  const { draft } = state;
  closePanel();
  edit(
    withLine(draft, withFixedTool(askedOf(draft).line, { ...tool, down: tool.down.filter((at) => at !== station) })),
  );
}

/** @type {(line: Line, tool: Rule["fixedTool"]) => unknown} */
const toolView = (line, tool) =>
  html`<p class="actions">
    <b><bdi>${tool.name}</bdi></b>
    ${tool.stations.map((station) =>
      tool.down.includes(station)
        ? html`<button class="repaired" @click=${() => markRepaired(tool, station)}>
            Repaired at ${stationLabel(line, station)}
          </button>`
        : html`<button class="failed" @click=${() => markDown(tool, station)}>
            Failed at ${stationLabel(line, station)}
          </button>`,
    )}
  </p>`;

/** @type {(line: Line, cycleTime: number) => string} */
function pace(line, cycleTime) {
  const units = unitsAnHour(line, cycleTime);
  return units ? `${units} units an hour` : `a unit every ${cycleTime} ${line.timeUnit}`;
}

/** @type {(draft: Draft, line: Line, point: TradeOffPoint) => unknown} */
function wayView(draft, line, { result }) {
  const { plan, moves = [] } = result;
  const rows = moves.map((move) => [
    taskTitle(line, move.task),
    nameOf(line, keyOf({ station: move.fromStation, side: move.fromSide, operator: move.fromOperator })),
    nameOf(line, keyOf({ station: move.toStation, side: move.toSide, operator: move.toOperator })),
  ]);
  /** @type {ReturnType<typeof partsWith>} */
  const parts = (_, operators) => {
    const changed = { ...draft, ...withLine(draft, line) };
    return {
      ...partsWith(result)(draft, operators),
      said: changed.said,
      typed: forCycleTime(changed, plan.cycleTime).typed,
    };
  };
  return html`<li>
    <div>
      <p><b>${count(moves.length, "move")}</b>: ${pace(line, plan.cycleTime)}.</p>
      ${when(rows.length, () => table({ title: "Tasks to move", header: ["Task", "From, and back to", "To"], rows }, 10))}
    </div>
    ${takeButton(plan, parts, WAY_BACK)}
  </li>`;
}

/** @type {Panel<Data>} */
export default {
  id: "failed-tool",
  label: "Failed tool",
  title: "Carry on without a tool",
  place: "questions",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft) && askedOf(draft).line.tasks.some((task) => task.needs?.length),
  data: () => ({ points: [] }),
  view({ line, failure, usual, points, result }, { draft, panel }) {
    const own = askedOf(draft).line;
    return html`${toolsOf(own, draft.operators).map((tool) => toolView(own, tool))}
    ${when(
      line,
      () =>
        html`<p class="lead">
            Without ${failure}:
            ${result ? outcome(result, hasLocks(draft.locks)) : when(panel.isBusy, () => "Searching…")}
          </p>
          <ul class="ways">
            ${points.map((point) => wayView(draft, line, point))}
          </ul>
          <p class="note">
            These plans keep today's stations and the locks.
            ${when(usual, () => `The plan in the chart builds ${pace(line, usual)}.`)}
            ${when(!line.timeUnit, () => "The task times are taken as seconds.")}
          </p>`,
    )}`;
  },
};
