// What the terms share to add a rule: the inputs that name tasks and stations, and putting a rule into a line.

import { choice, LIST, MOST_STATIONS, number, TEXT } from "./kinds.js";
import { factsOf, stationLabel } from "./lines.js";
import { SIDE_CHOICES, sideWord } from "./operators.js";

/**
 * It takes the place of the first that it `replaces`, and an undefined one removes them.
 * @type {(line: Line, rule?: Rule, replaces?: (rule: Rule) => unknown) => Line}
 */
export function withRule(line, rule, replaces = () => false) {
  const at = line.rules.findIndex(replaces);
  const others = line.rules.filter((each) => !replaces(each));
  return { ...line, rules: rule ? others.toSpliced(at < 0 ? others.length : at, 0, rule) : others };
}

/** @type {(line: Line, place: Place) => string} */
export const placeInWords = (line, { station, side }) =>
  station ? `station ${stationLabel(line, station)} ${sideWord(side)}`.trim() : `the ${sideWord(side)} side`;

/** @type {(line: Line, id?: string) => string} */
function known(line, id) {
  if (id && !factsOf(line).tasks.has(id)) throw new Error(`The line has no task “${id}”.`);
  return id;
}

/** By its label, or as 20 for OP20. @type {(line: Line, text: string) => number} */
function stationCalled(line, text) {
  const labels = Array.from({ length: MOST_STATIONS }, (_, index) => stationLabel(line, index + 1));
  const alike = (line.stationNames ?? []).filter((name) => name.replace(/^\D*0*/, "") === text);
  const found =
    labels.findIndex((label) => label.toLowerCase() === text.toLowerCase()) + 1 ||
    (alike.length === 1 && labels.indexOf(alike[0]) + 1);
  if (!found) throw new Error(`The line has no station “${text}”. Write one such as ${labels[0]} or ${labels[1]}.`);
  return found;
}

/** @type {(name: string, label: string) => Input} */
export const taskInput = (name, label) => ({
  name,
  label,
  required: true,
  kind: (line) => ({ ...TEXT, parse: (text) => known(line, TEXT.parse(text)) }),
});

/** @type {Input} */
export const TASKS_INPUT = {
  name: "tasks",
  label: "Tasks",
  placeholder: "10, 20",
  required: true,
  kind: (line) => ({ ...LIST, parse: (text) => LIST.parse(text).map((/** @type {string} */ id) => known(line, id)) }),
};

/** @type {(name: string, label: string) => Input} */
export const stationInput = (name, label) => ({
  name,
  label,
  kind: (line) => ({ ...TEXT, parse: (text) => (text.trim() ? stationCalled(line, text.trim()) : undefined) }),
  suggestions: (line) => line.stationNames ?? [],
});

/** @type {(name: string, label: string) => Input} */
export const stationsInput = (name, label) => ({
  name,
  label,
  placeholder: "1, 3",
  required: true,
  kind: (line) => ({
    ...LIST,
    parse: (text) => LIST.parse(text).map((/** @type {string} */ each) => stationCalled(line, each)),
  }),
});

/** @type {Input} */
export const SIDE_INPUT = {
  name: "side",
  label: "Side",
  kind: () => choice(...SIDE_CHOICES),
  isOffered: (line) => Boolean(line.twoSided),
};

/** @type {(name: string, label: string, kind?: Kind) => Input} */
export const requiredInput = (name, label, kind = number()) => ({ name, label, required: true, kind: () => kind });
