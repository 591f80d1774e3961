// One operator's bar in the Yamazumi chart.

import { factsOf } from "./lines.js";
import { sum } from "./words.js";

export const MIX = -1;
export const MODEL_COLOURS = 6;
export const EXTRA_NAMES = { wait: "Wait", walk: "Walk", setUp: "Set-up", margin: "Margin" };
const LEAST_TASK_PIXELS = 9;

/**
 * @typedef {keyof typeof EXTRA_NAMES} Extra
 * @typedef {{id?: string, kind?: Extra, start: number, finish: number}} Span
 * @typedef {{blocks: Span[], extras: Span[], absent: string[], end: number, ends: number[], copies: number}} Bar
 */

/** The class that colours a task by its models. @type {(line: Line, id: string) => string} */
export function modelClass(line, id) {
  const { times } = factsOf(line).tasks.get(id);
  const having = times.filter(Boolean).length;
  if (having === times.length || !having) return "every-model";
  return having === 1 && times.length <= MODEL_COLOURS ? `model-${times.findIndex(Boolean)}` : "some-models";
}

/**
 * In units of time. `schedule` is the operator's last known one. Tasks that it has not timed yet are stacked without
 * waits.
 * @type {(line: Line, ids: string[], schedule: Schedule | undefined, model: number) => Bar}
 */
export function barOf(line, ids, schedule, model) {
  const { tasks, models, shares } = factsOf(line);
  const isTimed =
    schedule?.tasks.length === ids.length && schedule.tasks.every(({ task }, index) => task === ids[index]);
  /** A person takes their own time. @type {(id: string, index: number) => number} */
  const timeOn = (id, index) => {
    const planned = schedule?.people?.length && schedule.tasks.find(({ task }) => task === id);
    const own = planned?.timings?.find(({ model }) => model === models[index]);
    return own ? own.finish - own.start : (tasks.get(id)?.times[index] ?? 0);
  };
  /** @type {(valueOn: (index: number) => number) => number} */
  const mean = (valueOn) => sum(shares.map((share, index) => share * valueOn(index)));
  const ends = models.map(
    (_, index) => (isTimed && schedule.loads[index].end) || sum(ids.map((id) => timeOn(id, index))),
  );
  // A U's way out stands on its way in, so that the takt line measures the operator's whole round.
  const from = (ids.length && schedule?.from) || models.map(() => 0);
  const base = model === MIX ? mean((index) => from[index]) : from[model];
  /** @type {Bar} */
  const bar = { blocks: [], extras: [], absent: [], end: base, ends, copies: schedule?.copies ?? 1 };
  /** @type {(list: Span[], part: Partial<Span>, time: number) => boolean} */
  const add = (list, part, time) => {
    if (!(time > 1e-6)) return false;
    list.push({ ...part, start: bar.end, finish: bar.end + time });
    bar.end += time;
    return true;
  };

  ids.forEach((id, position) => {
    const rate = line.overrun ? (tasks.get(id)?.takeRate ?? 100) / 100 : 1;
    const time = model === MIX ? rate * mean((index) => timeOn(id, index)) : timeOn(id, model);
    const timing =
      isTimed && model !== MIX && schedule.tasks[position].timings.find((each) => each.model === models[model]);
    if (timing) {
      add(bar.extras, { kind: "walk" }, timing.walk);
      add(bar.extras, { kind: "setUp" }, timing.setUp);
      add(bar.extras, { kind: "wait" }, base + timing.start - bar.end);
    }
    if (!add(bar.blocks, { id }, time)) bar.absent.push(id);
  });
  if (!isTimed) return bar;
  // What is left: on one model the return and the margin, and on the mix all that is not work.
  for (const kind of /** @type {Extra[]} */ (Object.keys(EXTRA_NAMES))) {
    const drawn = sum(bar.extras.filter((each) => each.kind === kind).map((each) => each.finish - each.start));
    const left = model === MIX ? mean((index) => schedule.loads[index][kind]) : schedule.loads[model][kind] - drawn;
    const room = (model === MIX ? mean((index) => ends[index]) : ends[model]) - bar.end;
    add(bar.extras, { kind }, schedule.from ? Math.min(left, room) : left);
  }
  return bar;
}

/**
 * The tasks in pixels. One that is too short to take hold of borrows from its neighbours, but the bar keeps its height.
 * @type {(bar: Bar, scale: number) => {id: string, time: number, bottom: number, top: number}[]}
 */
export function spansOf({ blocks }, scale) {
  const spans = blocks.map(({ id, start, finish }) => ({
    id,
    time: finish - start,
    bottom: start * scale,
    top: finish * scale,
  }));
  let ceiling = spans.at(-1)?.top;
  let floor = 0;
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
