import { draftOfJob } from "../../service/taktline_service/server/web/static/model/drafts.js";
import { slotOf, withTyped } from "../../service/taktline_service/server/web/static/model/settings.js";

export const LINE = {
  name: "chain",
  models: [
    { name: "EV", demandShare: 1 },
    { name: "FV", demandShare: 2 },
  ],
  tasks: [
    { id: "a", name: "Frame", times: [20, 20], uses: { area: 2 } },
    { id: "b", times: [25, 0], predecessors: ["a"] },
    { id: "c", times: [40, 30], predecessors: ["b"] },
  ],
  rules: [],
};

const station = (number, ids, end) => ({
  number,
  sides: [{ tasks: ids.map((task) => ({ task })), loads: [{ model: "EV", load: end, end }] }],
});
export const PLAN = {
  cycleTime: 50,
  operatorCount: 2,
  smoothness: 1,
  lineEfficiency: 0.8,
  stations: [station(1, ["a", "b"], 45), station(2, ["c"], 40)],
};

export function jobDraft({
  result = { plan: PLAN },
  options = { cycleTime: 50 },
  state = "SUCCEEDED",
  ...drawing
} = {}) {
  const job = {
    id: "job",
    state: `JOB_STATE_${state}`,
    endTime: state === "RUNNING" ? undefined : "2026",
    request: { line: LINE, options },
    result,
  };
  const figures = [{ name: "Stations", remark: "proven the fewest", proven: true }];
  return draftOfJob(job, {
    locks: [],
    blamed: [],
    kept: [],
    sentences: ["The job's answer.", "Proven."],
    figures,
    ...drawing,
  });
}

/** Each entry is a field's id, its text, and any name and task. */
export const typing = (settings, ...entries) =>
  withTyped(settings, Object.fromEntries(entries.map(([id, text, name, task]) => [slotOf(id, name, task).key, text])));

export const sent = (message) => JSON.parse(JSON.stringify(message));
