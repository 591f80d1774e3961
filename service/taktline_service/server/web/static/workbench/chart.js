// A Yamazumi chart: a bar of tasks for each operator, under the takt line. It redraws only the bars that have changed.

import { element, rounded, setChildren } from "../dom.js";
import { barOf, MIX, spansOf } from "./bars.js";
import { factsOf, stationLabel, taskTitle, withUnit } from "./lines.js";
import { keysAt, lastStation, letterOf, nameOf, placesOf, sidesOf } from "./operators.js";

export const MODEL_COLOURS = 6;
const LINE_PIXELS = 13, MOST_WITHOUT_SCROLLING = 16;
const SIDES = { L: "Left", R: "Right" };
export const EXTRA_NAMES = { wait: "Wait", walk: "Walk", setUp: "Set-up", margin: "Margin" };

const brief = (time) => rounded(time >= 100 ? Math.round(time) : time);
const place = (part, bottom, height) => Object.assign(part.style, { bottom: `${bottom}px`, height: `${height}px` });

export function modelClass(line, id) {
  const { times } = factsOf(line).tasks.get(id), having = times.filter(Boolean).length;
  if (having === times.length || !having) return "every-model";
  return having === 1 && times.length <= MODEL_COLOURS ? `model-${times.findIndex(Boolean)}` : "some-models";
}

export class Chart {
  tasks = new Map();
  columns = new Map();
  stations = [];
  #marked = new Map();
  #tabStop = null;

  // `onLock` gets the keys of an operator or a station. Only a chart that has it can be edited.
  constructor(holder, onLock) {
    this.onLock = onLock;
    this.axis = element("div", { className: "axis", ariaHidden: "true" });
    this.row = element("div", { className: "stations" });
    this.scroller = element("div", { className: "bars" }, this.row);
    this.unplaced = element("div", { className: "unplaced" });
    this.holder = holder;
    holder.classList.add("chart");
    holder.replaceChildren(this.axis, this.scroller, this.unplaced);
  }

  // `cyclePixels` is the height of `scaleTime`, which two charts share when they are compared.
  draw({ line, operators, plan, cycleTime, model, cyclePixels, scaleTime = cycleTime, leastTop = 0, editable = false }) {
    if (line.twoSided !== this.line?.twoSided || editable !== this.editable || `${line.stationNames}` !== `${this.line?.stationNames}`) this.clear();
    const isNewLine = line !== this.line, sides = sidesOf(plan), count = lastStation(operators);
    Object.assign(this, { line, editable, model, cycleTime, scale: cyclePixels / scaleTime });
    this.#fitStations(count + Number(editable));
    const bars = new Map([...this.columns].map(([key, column]) => [key, this.#barOf(column, operators[key], sides.get(key))]));
    const limit = cycleTime * (1 + (line.overrun ?? 0) / 100);
    const highest = [...bars.values()].reduce((most, bar) => Math.max(most, Math.max(bar.end, ...bar.ends) / bar.copies), 0);
    // The room above the takt line grows in steps, so that most edits leave the chart where it is.
    const step = 0.15 * cycleTime;
    this.top = Math.max(leastTop, limit + step * Math.max(1, Math.ceil((highest - limit) / step)));
    // Far past the takt line, the chart shrinks instead of growing.
    this.scale *= Math.min(1, (1.5 * scaleTime) / this.top);
    const sizes = { "--takt": cycleTime, "--limit": limit };
    for (const [name, time] of Object.entries(sizes)) this.holder.style.setProperty(name, `${time * this.scale}px`);
    // Not as a variable, whose change would restyle every task.
    const height = this.top * this.scale;
    for (const part of [this.axis, ...[...this.columns.values()].map(({ bar }) => bar)]) {
      if (part.pixels !== height) part.style.height = `${(part.pixels = height)}px`;
    }
    this.holder.style.setProperty("--sides", line.twoSided ? 2 : 1);
    this.holder.classList.toggle("of-mix", model === MIX);
    this.holder.classList.toggle("with-overrun", limit > cycleTime);
    this.holder.classList.toggle("with-names", line.tasks.some((task) => task.name || task.id.length > 6));
    this.holder.classList.toggle("long", this.columns.size > MOST_WITHOUT_SCROLLING);
    this.#drawAxis(limit);
    this.stations.forEach((station, index) => {
      const copies = bars.get(keysAt(line, index + 1)[0]).copies, isSpare = index === count;
      const title = isSpare ? "New" : `Station ${stationLabel(line, index + 1)}${copies > 1 ? ` ×${copies}` : ""}`;
      if (station.caption.textContent !== title) station.caption.textContent = title;
      station.classList.toggle("spare", isSpare);
    });
    for (const [key, column] of this.columns) this.#drawColumn(column, bars.get(key), limit, isNewLine, parseInt(key) > count);
    this.#drawUnplaced(operators);
  }

  // Gives a class to just these tasks, or operators.
  markTasks(name, ids) {
    this.#mark(name, [...ids].map((id) => this.tasks.get(id)));
  }

  markOperators(name, keys) {
    this.#mark(name, [...keys].map((key) => this.columns.get(key)));
  }

  markLocked(keys) {
    const whole = this.stations.filter((station) => station.keys.every((key) => keys.includes(key)));
    this.#mark("closed", [...keys.map((key) => this.columns.get(key)), ...whole]);
  }

  #mark(name, parts) {
    const wanted = new Set(parts.filter(Boolean));
    for (const part of this.#marked.get(name) ?? []) if (!wanted.has(part)) part.classList.remove(name);
    for (const part of wanted) part.classList.toggle(name, true);
    this.#marked.set(name, wanted);
  }

  // The chart is one stop for the Tab key. The arrow keys go on from there.
  setTabStop(id) {
    if (this.#tabStop === this.tasks.get(id)) return;
    if (this.#tabStop) this.#tabStop.tabIndex = -1;
    this.#tabStop = this.tasks.get(id);
    if (this.#tabStop) this.#tabStop.tabIndex = 0;
  }

  clear() {
    this.#fitStations(0);
    this.tasks.clear();
    this.unplaced.replaceChildren();
  }

  #fitStations(count) {
    for (const station of this.stations.splice(count)) {
      station.keys.forEach((key) => this.columns.delete(key));
      station.remove();
    }
    while (this.stations.length < count) {
      const number = this.stations.length + 1, keys = keysAt(this.line, number), caption = element("span");
      const station = element("div", { className: "station", keys, caption },
        element("div", { className: "station-head" }, caption, this.#lockButton(keys, `station ${stationLabel(this.line, number)}`)),
        element("div", { className: "operators" }, ...keys.map((key) => this.#newColumn(key))));
      this.stations.push(this.row.appendChild(station));
    }
  }

  // Out of the tab order, which has the same locks beside the chosen task.
  #lockButton(keys, name) {
    const title = `Lock or free ${name}`;
    return this.editable ? element("button", { className: "lock", tabIndex: -1, title, ariaLabel: title, onclick: () => this.onLock(keys) }) : "";
  }

  #newColumn(key) {
    const load = element("b"), bar = element("div", { className: "bar" }), tray = element("div", { className: "tray" });
    const side = letterOf(key) && element("span", { title: SIDES[letterOf(key)] }, letterOf(key));
    const column = element("div", { className: "operator", role: "group", ariaLabel: nameOf(this.line, key), key, load, bar, tray },
      element("div", { className: "operator-head" }, side, load, side && this.#lockButton([key], nameOf(this.line, key))), bar, tray);
    this.columns.set(key, column);
    return column;
  }

  // A verdict keeps the objects of the stations that it has not changed.
  #barOf(column, ids, side) {
    const inputs = [this.line, this.model, ids, side?.tasks];
    if (!inputs.every((each, index) => each === column.inputs?.[index])) {
      const shape = barOf(this.line, ids ?? [], side, this.model);
      Object.assign(column, { inputs, shape, shapeText: JSON.stringify(shape) });
    }
    return column.shape;
  }

  #drawColumn(column, bar, limit, isNewLine, isSpare) {
    const signature = `${[this.scale, this.cycleTime, this.model, isSpare, column.shapeText]}`;
    if (signature === column.signature && !isNewLine) return;
    // Nobody works at the spare station yet, so it is no operator to outside scripts.
    const isTarget = this.editable && !isSpare, { key } = column, scale = this.scale / bar.copies;
    for (const [name, value] of [["station", parseInt(key)], ["side", letterOf(key)]]) {
      if (isTarget && value) column.dataset[name] = value;
      else delete column.dataset[name];
    }
    const ends = this.model === MIX ? bar.ends : [bar.ends[this.model]], { models } = factsOf(this.line);
    Object.assign(column, { signature, pace: bar.end / bar.copies });
    column.load.textContent = bar.end ? brief(column.pace) : "–";
    column.load.title = bar.ends.map((end, index) => `${models[index]}: ${withUnit(this.line, rounded(end / bar.copies))}`).join("\n");
    column.classList.toggle("over", Math.max(...ends) / bar.copies > limit + 1e-6 || (this.model === MIX && column.pace > this.cycleTime + 1e-6));

    const extras = bar.extras.map(({ kind, start, finish }) => {
      const part = element("div", { className: `extra ${kind}`, title: `${EXTRA_NAMES[kind]}: ${withUnit(this.line, rounded(finish - start))}` });
      place(part, start * scale, (finish - start) * scale);
      return part;
    });
    const blocks = spansOf(bar, scale).map(({ id, time, bottom, top }) => {
      const part = this.#task(id, time);
      place(part, bottom, top - bottom);
      part.style.setProperty("--lines", Math.max(1, Math.floor((top - bottom - 3) / LINE_PIXELS)));
      part.classList.toggle("thin", top - bottom < LINE_PIXELS + 2);
      return part;
    });
    setChildren(column.bar, [...extras, ...blocks, ...(this.model === MIX ? [this.#modelBars(bar, scale, limit)] : [])]);
    setChildren(column.tray, bar.absent.map((id) => this.#chip(id)));
  }

  // The average hides a model that runs over, so each has a thin bar beside it. Of very many, only the heaviest has.
  #modelBars({ ends, copies }, scale, limit) {
    const isFew = ends.length <= MODEL_COLOURS;
    return element("div", { className: "model-bars" }, ...(isFew ? ends : [Math.max(...ends)]).map((end, index) => {
      const part = element("div", { className: isFew ? `model-${index}` : "some-models" });
      part.classList.toggle("over", end > copies * limit + 1e-6);
      part.style.height = `${end * scale}px`;
      return part;
    }));
  }

  #task(id, time) {
    if (!this.tasks.has(id)) {
      const part = element("div", { className: "task", task: id });
      if (this.editable) Object.assign(part, { role: "button", tabIndex: -1 }).dataset.task = id;
      this.tasks.set(id, part);
    }
    const part = this.tasks.get(id), { name } = factsOf(this.line).tasks.get(id), kind = modelClass(this.line, id);
    if (part.line === this.line && part.time === time) return part;
    Object.assign(part, { line: this.line, time });
    if (part.kind !== kind) part.classList.remove(part.kind);
    part.classList.add((part.kind = kind));
    part.title = part.ariaLabel = `${taskTitle(this.line, id)}${time ? `: ${withUnit(this.line, rounded(time))}` : ""}`;
    part.replaceChildren(element("span", {}, element("bdi", {}, (time && name) || id), time ? element("small", {}, brief(time)) : ""));
    return part;
  }

  #chip(id) {
    const part = this.#task(id, 0);
    part.classList.remove("thin");
    part.style.cssText = "";
    return part;
  }

  #drawUnplaced(operators) {
    const placed = placesOf(operators), missing = this.line.tasks.filter(({ id }) => !placed.has(id));
    this.unplaced.replaceChildren(...(missing.length ? ["Not placed:"] : []), ...missing.map(({ id }) => this.#chip(id)));
  }

  #drawAxis(limit) {
    const signature = `${[this.top, this.scale, this.cycleTime, limit]}`;
    if (signature === this.axis.signature) return;
    this.axis.signature = signature;
    const magnitude = 10 ** Math.floor(Math.log10(this.top / 6)), step = magnitude * [1, 2, 5, 10].find((each) => each * magnitude >= this.top / 8);
    const marks = [[this.cycleTime, "takt"], ...(limit > this.cycleTime ? [[limit, "limit"]] : [])];
    const ticks = Array.from({ length: Math.ceil(this.top / step) }, (_, index) => [index * step, ""])
      .filter(([time]) => marks.every(([mark]) => Math.abs(mark - time) * this.scale > 18));
    this.holder.style.setProperty("--step", `${step * this.scale}px`);
    this.axis.replaceChildren(...[...ticks, ...marks].map(([time, className]) => {
      const label = element("span", { className }, rounded(time));
      label.style.bottom = `${time * this.scale}px`;
      return label;
    }));
  }
}
