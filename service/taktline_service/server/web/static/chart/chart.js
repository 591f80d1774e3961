// A Yamazumi chart: a bar of tasks for each operator, under the takt line. It redraws only the bars that have changed.

import { barOf, EXTRA_NAMES, MIX, MODEL_COLOURS, modelClass, spansOf } from "../model/bars.js";
import { factsOf, stationLabel, taskTitle, withUnit } from "../model/lines.js";
import {
  keysAt,
  lastStation,
  legSchedulesOf,
  legWord,
  markOf,
  nameOf,
  placeOf,
  placesOf,
  sideLetter,
  stationsOf,
} from "../model/operators.js";
import { notesOn } from "../model/terms/index.js";
import { rounded } from "../model/words.js";
import { element, setChildren } from "./element.js";

const LINE_PIXELS = 13;
const MOST_WITHOUT_SCROLLING = 16;

/** @typedef {import("../model/bars.js").Bar} Bar */

/** @type {(time: number) => string} */
const brief = (time) => rounded(time >= 100 ? Math.round(time) : time);
/** @type {(part: Part, bottom: number, height: number) => unknown} */
const place = (part, bottom, height) => Object.assign(part.style, { bottom: `${bottom}px`, height: `${height}px` });

export class Chart {
  /** @type {Map<string, Part>} */
  tasks = new Map();
  /** A joint task as its further operators show it, by their key and its id. @type {Map<string, Part>} */
  #echoes = new Map();
  /** @type {Map<string, string>} */
  #places = new Map();
  /** By the operators' keys, along the line. @type {Map<string, Part>} */
  columns = new Map();
  /** @type {Part[]} */
  stations = [];
  /** @type {Line} */
  line;
  editable = false;
  model = MIX;
  cycleTime = 1;
  scale = 1;
  top = 1;
  /** @type {Map<string, Set<Part>>} */
  #marked = new Map();
  /** @type {Part} */
  #tabStop;

  /** @param {(keys: string[]) => unknown} [onLock] gets the keys of an operator or a station */
  constructor(onLock) {
    this.onLock = onLock;
    this.axis = element("div", { className: "axis", ariaHidden: "true" });
    this.row = element("div", { className: "stations" });
    this.scroller = element("div", { className: "bars" }, this.row);
    this.unplaced = element("div", { className: "unplaced" });
    this.holder = element("div", { className: "chart" }, this.axis, this.scroller, this.unplaced);
  }

  /**
   * `cyclePixels` is the height of `scaleTime`, which two charts share when they are compared.
   * @param {{line: Line, operators: Operators, plan?: Plan, cycleTime: number, model: number, cyclePixels: number,
   *   scaleTime?: number, leastTop?: number, editable?: boolean}} what
   */
  draw({
    line,
    operators,
    plan,
    cycleTime,
    model,
    cyclePixels,
    scaleTime = cycleTime,
    leastTop = 0,
    editable = false,
  }) {
    const isRenamed = `${line.stationNames}` !== `${this.line?.stationNames}` || line.shape !== this.line?.shape;
    if (editable !== this.editable || isRenamed) this.clear();
    const isNewLine = line !== this.line;
    const schedules = legSchedulesOf(plan);
    this.#places = placesOf(operators);
    const spare = lastStation(operators) + 1;
    Object.assign(this, { line, editable, model, cycleTime, scale: cyclePixels / scaleTime });
    const stations = [
      ...stationsOf(line, operators),
      ...(editable ? [{ number: spare, until: spare, keys: keysAt(line, operators, spare) }] : []),
    ];
    this.#fitStations(stations);
    const bars = new Map(
      [...this.columns].map(([key, column]) => [key, this.#barOf(column, operators[key], schedules.get(key))]),
    );
    const limit = cycleTime * (1 + (line.overrun ?? 0) / 100);
    this.#fitHeight([...bars.values()], limit, scaleTime, leastTop);
    const classes = {
      "of-mix": model === MIX,
      "with-overrun": limit > cycleTime,
      "with-names": line.tasks.some((task) => task.name || task.id.length > 6),
      long: this.columns.size > MOST_WITHOUT_SCROLLING,
    };
    for (const [name, isOn] of Object.entries(classes)) this.holder.classList.toggle(name, isOn);
    this.#drawAxis(limit);
    stations.forEach(({ number, until, keys }, index) => {
      const { copies } = bars.get(keys[0]);
      const station = this.stations[index];
      const name =
        until > number
          ? `${stationLabel(line, number)}–${stationLabel(line, until)} empty`
          : `Station ${stationLabel(line, number)}`;
      const title = number === spare ? "New" : `${name}${copies > 1 ? ` ×${copies}` : ""}`;
      if (station.caption.textContent !== title) station.caption.textContent = title;
      station.classList.toggle("spare", number === spare);
      station.classList.toggle("gap", until > number);
      for (const key of keys) {
        this.#drawColumn(this.columns.get(key), bars.get(key), limit, isNewLine, number === spare);
        this.#drawPeople(this.columns.get(key), (operators[key]?.length && schedules.get(key)?.people) || []);
      }
    });
    this.#drawUnplaced(operators);
  }

  /** Gives a class to just these tasks. @param {string} name @param {Iterable<string>} ids */
  markTasks(name, ids) {
    const wanted = new Set(ids);
    const echoes = [...this.#echoes.values()].filter(({ echoed }) => wanted.has(echoed));
    this.#mark(name, [...[...wanted].map((id) => this.tasks.get(id)), ...echoes]);
  }

  /** A task as this operator shows it. @param {string} key @param {string} id */
  partAt(key, id) {
    return this.#places.get(id) === key ? this.tasks.get(id) : this.#echoes.get(`${key} ${id}`);
  }

  /** @param {string} name @param {string[]} keys */
  markOperators(name, keys) {
    this.#mark(
      name,
      keys.map((key) => this.columns.get(key)),
    );
  }

  /** @param {string[]} keys */
  markLocked(keys) {
    const whole = this.stations.filter((station) =>
      station.keys.every((/** @type {string} */ key) => keys.includes(key)),
    );
    this.#mark("closed", [...keys.map((key) => this.columns.get(key)), ...whole]);
  }

  /** @param {string} name @param {Part[]} parts */
  #mark(name, parts) {
    const wanted = new Set(parts.filter(Boolean));
    for (const part of this.#marked.get(name) ?? []) if (!wanted.has(part)) part.classList.remove(name);
    for (const part of wanted) part.classList.toggle(name, true);
    this.#marked.set(name, wanted);
  }

  /** The chart is one stop for the Tab key. The arrow keys go on from there. @param {string} id */
  setTabStop(id) {
    if (this.#tabStop === this.tasks.get(id)) return;
    if (this.#tabStop) this.#tabStop.tabIndex = -1;
    this.#tabStop = this.tasks.get(id);
    if (this.#tabStop) this.#tabStop.tabIndex = 0;
  }

  clear() {
    this.#fitStations([]);
    this.tasks.clear();
    this.#echoes.clear();
    this.unplaced.replaceChildren();
  }

  /** @param {Bar[]} bars @param {number} limit @param {number} scaleTime @param {number} leastTop */
  #fitHeight(bars, limit, scaleTime, leastTop) {
    const highest = bars.reduce((most, bar) => Math.max(most, Math.max(bar.end, ...bar.ends) / bar.copies), 0);
    // The room above the takt line grows in steps, so that most edits leave the chart where it is.
    const step = 0.15 * this.cycleTime;
    this.top = Math.max(leastTop, limit + step * Math.max(1, Math.ceil((highest - limit) / step)));
    // Far past the takt line, the chart shrinks instead of growing.
    this.scale *= Math.min(1, (1.5 * scaleTime) / this.top);
    this.holder.style.setProperty("--takt", `${this.cycleTime * this.scale}px`);
    this.holder.style.setProperty("--limit", `${limit * this.scale}px`);
    // Not as a variable, whose change would restyle every task.
    const pixels = this.top * this.scale;
    for (const part of [this.axis, ...[...this.columns.values()].map(({ bar }) => bar)]) {
      if (part.pixels !== pixels) Object.assign(part, { pixels }).style.height = `${pixels}px`;
    }
  }

  /**
   * A station keeps its elements for as long as it has the same operators.
   * @param {{number: number, keys: string[]}[]} stations
   */
  #fitStations(stations) {
    const known = new Map(this.stations.map((station) => [`${station.keys}`, station]));
    this.stations = stations.map(({ number, keys }) => known.get(`${keys}`) ?? this.#newStation(number, keys));
    this.columns = new Map(
      this.stations.flatMap((station) => station.columns.map((/** @type {Part} */ column) => [column.key, column])),
    );
    setChildren(this.row, this.stations);
  }

  /** @param {number} number @param {string[]} keys */
  #newStation(number, keys) {
    const caption = element("span");
    const columns = keys.map((key) => this.#newColumn(key, keys.length > 1));
    const station = element(
      "div",
      { className: "station", keys, caption, columns },
      element(
        "div",
        { className: "station-head" },
        caption,
        this.#lockButton(keys, `station ${stationLabel(this.line, number)}`),
      ),
      element("div", { className: "operators" }, ...columns),
    );
    station.style.setProperty("--operators", `${keys.length}`);
    return station;
  }

  /**
   * Out of the tab order, which has the same locks beside the chosen task.
   * @param {string[]} keys
   * @param {string} name
   */
  #lockButton(keys, name) {
    const title = `Lock or free ${name}`;
    return this.editable
      ? element("button", {
          className: "lock",
          tabIndex: -1,
          title,
          ariaLabel: title,
          onclick: () => this.onLock(keys),
        })
      : "";
  }

  /** @param {string} key @param {boolean} isOneOfSeveral */
  #newColumn(key, isOneOfSeveral) {
    const name = nameOf(this.line, key);
    const parts = {
      key,
      load: element("b"),
      bar: element("div", { className: "bar" }),
      people: element("div", { className: "people" }),
      tray: element("div", { className: "tray" }),
    };
    const head = isOneOfSeveral
      ? [
          element("span", { title: name }, (markOf(key, this.line) || "1").replace(/^\d/, "#$&")),
          parts.load,
          this.#lockButton([key], name),
        ]
      : [parts.load];
    return element(
      "div",
      { className: "operator", role: "group", ariaLabel: name, ...parts },
      element("div", { className: "operator-head" }, ...head),
      parts.bar,
      parts.people,
      parts.tray,
    );
  }

  /**
   * A verdict keeps the objects of the stations that it has not changed.
   * @param {Part} column @param {string[]} ids @param {Schedule} schedule @returns {Bar}
   */
  #barOf(column, ids, schedule) {
    const inputs = [this.line, this.model, ids, schedule?.tasks];
    if (!inputs.every((each, index) => each === column.inputs?.[index])) {
      const shape = barOf(this.line, ids ?? [], schedule, this.model);
      Object.assign(column, { inputs, shape, peak: schedule?.peak ?? 0, shapeText: JSON.stringify(shape) });
    }
    return column.shape;
  }

  /** @param {Part} column @param {Bar} bar @param {number} limit @param {boolean} isNewLine @param {boolean} isSpare */
  #drawColumn(column, bar, limit, isNewLine, isSpare) {
    const isFirst = (column.inputs[2] ?? []).map((/** @type {string} */ id) => this.#places.get(id) === column.key);
    const signature = `${[this.scale, this.cycleTime, this.model, isSpare, column.shapeText, column.peak, isFirst]}`;
    if (signature === column.signature && !isNewLine) return;
    const scale = this.scale / bar.copies;
    const { station, side, operator = 1 } = placeOf(column.key);
    const leg = legWord(this.line, column.key);
    for (const [name, value] of Object.entries({ station, side: sideLetter(side), operator, leg })) {
      // Nobody works at the spare station yet, so it is no operator to outside scripts.
      if (this.editable && !isSpare && value) column.dataset[name] = `${value}`;
      else delete column.dataset[name];
    }
    const ends = this.model === MIX ? bar.ends : [bar.ends[this.model]];
    const { models } = factsOf(this.line);
    Object.assign(column, { signature, pace: bar.end / bar.copies });
    column.load.textContent = bar.end ? brief(column.pace) : "–";
    column.load.title = bar.ends
      .map((end, index) => `${models[index]}: ${withUnit(this.line, rounded(end / bar.copies))}`)
      .join("\n");
    column.classList.toggle(
      "over",
      Math.max(column.peak, ...ends) / bar.copies > limit + 1e-6 ||
        (this.model === MIX && column.pace > this.cycleTime + 1e-6),
    );

    const extras = bar.extras.map(({ kind, start, finish }) => {
      const part = element("div", {
        className: `extra ${kind}`,
        title: `${EXTRA_NAMES[kind]}: ${withUnit(this.line, rounded(finish - start))}`,
      });
      place(part, start * scale, (finish - start) * scale);
      return part;
    });
    const blocks = spansOf(bar, scale).map(({ id, time, bottom, top }) => {
      const part = this.#task(id, time, column.key);
      place(part, bottom, top - bottom);
      part.style.setProperty("--lines", `${Math.max(1, Math.floor((top - bottom - 3) / LINE_PIXELS))}`);
      part.classList.toggle("thin", top - bottom < LINE_PIXELS + 2);
      return part;
    });
    setChildren(column.bar, [
      ...extras,
      ...blocks,
      ...(this.model === MIX ? [this.#modelBars(bar, scale, limit)] : []),
    ]);
    setChildren(
      column.tray,
      bar.absent.map((id) => this.#chip(id, column.key)),
    );
  }

  /** @param {Part} column @param {string[]} names */
  #drawPeople({ people }, names) {
    if (people.names === names.join(";")) return;
    people.names = names.join(";");
    people.replaceChildren(
      ...names.map((name) => {
        const part = element("bdi", { className: "person", title: name }, name);
        if (this.editable) part.dataset.person = name;
        return part;
      }),
    );
  }

  /**
   * The average hides a model that runs over, so each has a thin bar beside it. Of very many, only the heaviest has.
   * @param {Bar} bar @param {number} scale @param {number} limit
   */
  #modelBars({ ends, copies }, scale, limit) {
    const isFew = ends.length <= MODEL_COLOURS;
    return element(
      "div",
      { className: "model-bars" },
      ...(isFew ? ends : [Math.max(...ends)]).map((end, index) => {
        const part = element("div", { className: isFew ? `model-${index}` : "some-models" });
        part.classList.toggle("over", end > copies * limit + 1e-6);
        part.style.height = `${end * scale}px`;
        return part;
      }),
    );
  }

  /** @param {string} id @param {number} time @param {string} [key] */
  #task(id, time, key) {
    const isEcho = this.#places.get(id) !== key;
    if (isEcho && !this.partAt(key, id))
      this.#echoes.set(`${key} ${id}`, element("div", { className: "task echo", echoed: id }));
    if (!isEcho && !this.tasks.has(id)) {
      const made = element("div", { className: "task", task: id });
      if (this.editable) Object.assign(made, { role: "button", tabIndex: -1 }).dataset.task = id;
      this.tasks.set(id, made);
    }
    const part = this.partAt(key, id);
    if (part.line === this.line && part.time === time) return part;
    const task = factsOf(this.line).tasks.get(id);
    const { name } = task;
    const kind = modelClass(this.line, id);
    const lead = `${taskTitle(this.line, id)}${time ? `: ${withUnit(this.line, rounded(time))}` : ""}`;
    const title = [lead, ...notesOn(this.line, task)].join(" · ");
    part.classList.remove(part.kind);
    part.classList.add(kind);
    Object.assign(part, { line: this.line, time, kind, title, ariaLabel: title });
    part.replaceChildren(
      element("span", {}, element("bdi", {}, (time && name) || id), time ? element("small", {}, brief(time)) : ""),
    );
    return part;
  }

  /** @param {string} id @param {string} [key] */
  #chip(id, key) {
    const part = this.#task(id, 0, key);
    part.classList.remove("thin");
    part.style.cssText = "";
    return part;
  }

  /** @param {Operators} operators */
  #drawUnplaced(operators) {
    const placed = placesOf(operators);
    const missing = this.line.tasks.filter(({ id }) => !placed.has(id));
    this.unplaced.replaceChildren(
      ...(missing.length ? ["Not placed:"] : []),
      ...missing.map(({ id }) => this.#chip(id)),
    );
  }

  /** @param {number} limit */
  #drawAxis(limit) {
    const signature = `${[this.top, this.scale, this.cycleTime, limit]}`;
    if (signature === this.axis.signature) return;
    this.axis.signature = signature;
    const magnitude = 10 ** Math.floor(Math.log10(this.top / 6));
    const step = magnitude * [1, 2, 5, 10].find((each) => each * magnitude >= this.top / 8);
    const marks = [
      { time: this.cycleTime, className: "takt" },
      ...(limit > this.cycleTime ? [{ time: limit, className: "limit" }] : []),
    ];
    const ticks = Array.from({ length: Math.ceil(this.top / step) }, (_, index) => ({
      time: index * step,
      className: "",
    })).filter(({ time }) => marks.every((mark) => Math.abs(mark.time - time) * this.scale > 18));
    this.holder.style.setProperty("--step", `${step * this.scale}px`);
    this.axis.replaceChildren(
      ...[...ticks, ...marks].map(({ time, className }) => {
        const label = element("span", { className }, rounded(time));
        label.style.bottom = `${time * this.scale}px`;
        return label;
      }),
    );
  }
}
