// One operator's bar in the Yamazumi chart, in units of time.

import { factsOf } from "./lines.js";

export const MIX = -1;
const EXTRAS = ["wait", "walk", "setUp", "margin"];

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

// `side` is the operator's last known schedule. Until the checker has seen these tasks, they are stacked without waits.
export function barOf(line, ids, side, model) {
  const { tasks, models, shares } = factsOf(line);
  const isTimed = side?.tasks.length === ids.length && side.tasks.every(({ task }, index) => task === ids[index]);
  const bar = { blocks: [], extras: [], absent: [], end: 0, copies: side?.copies ?? 1 };
  const timeOn = (id, index) => tasks.get(id)?.times[index] ?? 0;
  const add = (list, part, time) => time > 1e-6 && list.push({ ...part, start: bar.end, finish: (bar.end += time) });
  const mean = (valueOn) => sum(shares.map((share, index) => share * valueOn(index)));
  bar.ends = models.map((_, index) => (isTimed && side.loads[index].end) || sum(ids.map((id) => timeOn(id, index))));

  ids.forEach((id, position) => {
    const rate = line.overrun ? (tasks.get(id)?.takeRate ?? 100) / 100 : 1;
    const time = model === MIX ? rate * mean((index) => timeOn(id, index)) : timeOn(id, model);
    const timing = isTimed && model !== MIX && side.tasks[position].timings.find((each) => each.model === models[model]);
    if (timing) {
      add(bar.extras, { kind: "walk" }, timing.walk);
      add(bar.extras, { kind: "setUp" }, timing.setUp);
      add(bar.extras, { kind: "wait" }, timing.start - bar.end);
    }
    if (!add(bar.blocks, { id }, time)) bar.absent.push(id);
  });
  if (!isTimed) return bar;
  // What is left: on one model the return and the margin, and on the mix all that is not work.
  for (const kind of EXTRAS) {
    const drawn = sum(bar.extras.filter((each) => each.kind === kind).map((each) => each.finish - each.start));
    add(bar.extras, { kind }, model === MIX ? mean((index) => side.loads[index][kind]) : side.loads[model][kind] - drawn);
  }
  return bar;
}
