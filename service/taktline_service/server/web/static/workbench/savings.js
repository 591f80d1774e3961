// What would save a station of the open plan.

import { stream } from "../api.js";
import { element, table } from "../dom.js";
import { onAsk, takeButton } from "./asking.js";
import { draft } from "./draft.js";
import { spelledOut } from "./lines.js";
import { hasLocks, NO_LOCKS } from "./locks.js";
import { planRequest } from "./verdict.js";

const TITLES = {
  SAVING_KIND_REBALANCE: "Rebalancing alone",
  SAVING_KIND_CYCLE_TIME: "A longer cycle time",
  SAVING_KIND_DROP_RULE: "Dropping a rule",
  SAVING_KIND_SHORTEN_TASKS: "Shorter tasks",
};

onAsk("save-station", "What would save a station", async (show, signal) => {
  const { options, locks } = draft, { noSharing } = options;
  const way = ({ kind, message, plan, line, cuts = [] }) => {
    const parts = {
      ...(hasLocks(locks) && { locks: NO_LOCKS }),
      ...(line && { line: spelledOut({ line }).line }),
      ...(plan && kind === "SAVING_KIND_CYCLE_TIME" && { options: { ...options, takt: undefined, cycleTime: plan.cycleTime } }),
    };
    const rows = cuts.map(({ task, model, fromTime, toTime }) => [task, model, fromTime, toTime]);
    const cutTable = rows.length ? table("Cuts", ["Task", "Model", "Now", "Needed"], rows) : "";
    return element("li", {}, element("div", {}, element("h3", {}, TITLES[kind]), element("p", {}, message), cutTable), plan ? takeButton(plan, parts) : "");
  };
  for await (const { soFar, result } of stream("v1/save-station", { ...planRequest(draft), noSharing }, signal)) {
    const found = result ?? soFar;
    if (!found) continue;
    show(
      element("p", { className: "lead" }, found.message),
      element("ul", { className: "ways" }, ...found.savings.map(way)),
      element("p", { className: "note" }, "These plans do not count moves.", hasLocks(locks) ? " They do not keep the locks, and taking one frees them." : ""));
  }
});
