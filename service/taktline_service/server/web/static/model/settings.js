// Keeps what the planner typed apart from what a file, job or scenario said, and works out what is asked from both.

import { factsOf } from "./lines.js";
import { OPTION_FIELDS, optionsOf } from "./options.js";
import { periodOf, unitsAt, unitsOf } from "./takt.js";
import { LINE_FIELDS, TASK_FIELDS } from "./terms/index.js";
import { count } from "./words.js";

const FIELDS = new Map(
  [...OPTION_FIELDS, ...LINE_FIELDS, ...TASK_FIELDS].map((field) => [field.id, /** @type {Field} */ (field)]),
);
/** @type {WeakMap<Settings, Asked>} */
const askedCache = new WeakMap();
/**
 * Equal typing gives the very same line, by which verdicts are found.
 * @type {WeakMap<Line, Map<string, ReturnType<typeof typedOver>>>}
 */
const lineCache = new WeakMap();

/** @type {(id: string, name?: string, task?: string) => Slot} */
export const slotOf = (id, name, task) => ({
  key: JSON.stringify([id, name, task]),
  field: FIELDS.get(id),
  name,
  task,
});

/** @type {(key: string) => Slot} */
function slotAt(key) {
  const [id, name, task] = JSON.parse(key);
  return slotOf(id, name ?? undefined, task ?? undefined);
}

/** The slots that a line offers for these fields. @type {(fields: Field[], line: Line, task?: string) => Slot[]} */
export const slotsOf = (fields, line, task) =>
  fields
    .filter((field) => field.isOffered?.(line) ?? true)
    .flatMap(({ id, names }) => (names?.(line) ?? [undefined]).map((name) => slotOf(id, name, task)));

/** @type {(slot: Slot, line: Line) => string} */
export const labelOf = ({ field: { label }, name }, line) => (typeof label === "string" ? label : label(line, name));

/** @type {(key: string) => boolean} */
export const isOption = (key) => OPTION_FIELDS.includes(slotAt(key).field);

/** @type {(said: Settings["said"], slot: Slot) => unknown} */
export function saidOf({ line, options }, { field, name, task }) {
  return field.get(
    task !== undefined ? factsOf(line).tasks.get(task) : OPTION_FIELDS.includes(field) ? options : line,
    name,
  );
}

/** @type {(settings: Settings, slot: Slot) => string} */
export const textOf = ({ said, typed }, slot) => typed[slot.key] ?? slot.field.kind.show(saidOf(said, slot));

/** @type {<T extends Settings>(settings: T, texts: Record<string, string>) => T} */
export const withTyped = (settings, texts) => ({ ...settings, typed: { ...settings.typed, ...texts } });

/** @type {(typed: Settings["typed"], isKept: (key: string) => boolean) => Settings["typed"]} */
export const only = (typed, isKept) => Object.fromEntries(Object.entries(typed).filter(([key]) => isKept(key)));

/**
 * For a change that no field makes. The line must be the asked one, changed, so it holds what was typed.
 * @type {(settings: Settings, line: Line) => Partial<Settings>}
 */
export const withLine = (settings, line) => ({
  said: { ...settings.said, line },
  typed: only(settings.typed, (key) => isOption(key) || askedOf(settings).faults.has(key)),
});

/** Tasks come first, since they may name a new tool. @param {Line} said @param {[string, string][]} entries */
function typedOver(said, entries) {
  /** @type {Map<string, string>} */
  const faults = new Map();
  /** @type {(owner: any, slot: Slot, text: string) => any} */
  const changed = (owner, { key, field, name }, text) => {
    try {
      const value = field.kind.parse(text);
      return field.kind.show(value) === field.kind.show(field.get(owner, name)) ? owner : field.set(owner, value, name);
    } catch (error) {
      faults.set(key, error.message);
      return owner;
    }
  };
  const slots = entries.map(([key, text]) => ({ slot: slotAt(key), text }));
  /** @type {Map<string, Task>} */
  const tasks = new Map();
  for (const { slot, text } of slots.filter((each) => factsOf(said).tasks.has(each.slot.task))) {
    const task = tasks.get(slot.task) ?? factsOf(said).tasks.get(slot.task);
    const next = changed(task, slot, text);
    if (next !== task) tasks.set(slot.task, next);
  }
  const named = tasks.size ? { ...said, tasks: said.tasks.map((task) => tasks.get(task.id) ?? task) } : said;
  const offered = new Set(slotsOf(LINE_FIELDS, named).map(({ key }) => key));
  const line = slots
    .filter(({ slot }) => offered.has(slot.key))
    .reduce((owner, { slot, text }) => changed(owner, slot, text), named);
  return { line, named, faults };
}

/**
 * Text that cannot be read is among the `faults`, and nothing may be sent while there is one.
 * @type {(settings: Settings) => Asked}
 */
export function askedOf(settings) {
  if (askedCache.has(settings)) return askedCache.get(settings);
  const { said, typed } = settings;
  const entries = Object.entries(only(typed, (key) => !isOption(key)));
  const signature = JSON.stringify(entries);
  if (!lineCache.has(said.line)) lineCache.set(said.line, new Map());
  const lines = lineCache.get(said.line);
  if (!lines.has(signature)) lines.set(signature, typedOver(said.line, entries));
  const { line, named, faults: lineFaults } = lines.get(signature);

  const faults = new Map(lineFaults);
  /** @type {Record<string, any>} */
  const values = {};
  for (const slot of OPTION_FIELDS.map(({ id }) => slotOf(id))) {
    try {
      values[slot.field.id] = slot.key in typed ? slot.field.kind.parse(typed[slot.key]) : saidOf(said, slot);
    } catch (error) {
      faults.set(slot.key, error.message);
    }
  }
  const options = optionsOf(values, said, line);
  // These are switched off, and cannot be corrected.
  if (options.takt) faults.delete(slotOf("cycle-time").key);
  if (options.takt?.unitsFromDemand) faults.delete(slotOf("units").key);
  askedCache.set(settings, { line, named, options, values, faults });
  return askedCache.get(settings);
}

/** @type {(settings: Settings) => string[]} */
export function faultsInWords(settings) {
  const { faults, line } = askedOf(settings);
  return [...faults].map(([key, fault]) => {
    const slot = slotAt(key);
    return `${labelOf(slot, line)}${slot.task === undefined ? "" : ` of task ${slot.task}`} cannot be “${settings.typed[key]}”. ${fault}`;
  });
}

/** What is asked, or an error that lists the faults. @type {(settings: Settings) => Asked} */
export function validAsked(settings) {
  const problems = faultsInWords(settings);
  if (problems.length) throw Object.assign(new Error(problems.join(" ")), { problems });
  return askedOf(settings);
}

/** The reader's options for the terms that were typed. @type {(settings: Settings) => Record<string, unknown>} */
export function termOptions(settings) {
  const { line, named } = askedOf(settings);
  const options = LINE_FIELDS.filter((field) => field.readOption).map((field) => {
    const slots = slotsOf([field], named);
    if (!slots.some(({ key }) => key in settings.typed)) return [];
    const values = slots.map(({ name }) => [name, field.get(line, name)]).filter(([, value]) => value !== undefined);
    return values.length ? [[field.readOption, field.names ? Object.fromEntries(values) : values[0][1]]] : [];
  });
  return Object.fromEntries(options.flat());
}

/**
 * What to type for another cycle time. A takt keeps its shift and gets the units that this cycle builds, which `words`
 * says.
 * @type {(settings: Settings, cycleTime: number) => {typed: Settings["typed"], words: string}}
 */
export function forCycleTime(settings, cycleTime) {
  const {
    line,
    options: { takt },
  } = askedOf(settings);
  if (!takt) return { typed: withTyped(settings, { [slotOf("cycle-time").key]: `${cycleTime}` }).typed, words: "" };
  const units = unitsAt(takt, line, cycleTime);
  const { typed } = withTyped(settings, { [slotOf("units").key]: `${units}`, [slotOf("units-from-demand").key]: "" });
  return {
    typed,
    words: `That cycle builds ${count(units, "unit")} a ${periodOf(takt)}, instead of ${unitsOf(takt).toLocaleString("en")}.`,
  };
}
