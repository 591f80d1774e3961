// The panels. Each is one module here, and the page finds it only through this list. `Panel` in types.d.ts has their form.

import compare from "./compare.js";
import failedTool from "./failed_tool.js";
import history from "./history.js";
import launchOrder from "./launch_order.js";
import newTasks from "./new_tasks.js";
import propose from "./propose.js";
import { staff, train } from "./roster.js";
import rules from "./rules.js";
import save from "./save.js";
import savings from "./savings.js";
import shareRanges from "./share_ranges.js";
import simulation from "./simulation.js";
import teamSizes from "./team_sizes.js";
import tradeOff from "./trade_off.js";

/** In the order of their buttons. @type {Panel[]} */
export const PANELS = [
  newTasks,
  compare,
  history,
  propose,
  save,
  simulation,
  launchOrder,
  tradeOff,
  savings,
  teamSizes,
  staff,
  train,
  failedTool,
  shareRanges,
  rules,
];
