// One operator's bar in the Yamazumi chart.

import { factsOf } from "./lines.js";

export const MIX = -1;
const LEAST_TASK_PIXELS = 9;
const EXTRAS = ["wait", "walk", "setUp", "margin"];

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

// In units of time. `side` is the operator's last known schedule. Tasks that it has not timed yet are stacked without waits.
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

// The tasks in pixels. One that is too short to take hold of borrows from its neighbours, but the bar keeps its height.
export function spansOf({ blocks }, scale) {
  const spans = blocks.map(({ id, start, finish }) => ({ id, time: finish - start, bottom: start * scale, top: finish * scale }));
  let ceiling = spans.at(-1)?.top, floor = 0;
  const least = Math.min(LEAST_TASK_PIXELS, Math.max(3, ceiling / spans.length));
  for (const span of spans.toReversed()) {
    span.top = Math.min(span.top, ceiling);
    ceiling = span.bottom = Math.min(span.bottom, span.top - least);
  }
  for (const span of spans) {
    span.bottom = Math.max(span.bottom, floor);
    floor = span.top = Math.max(span.top, span.bottom + least);
  }
  return spans;
}
