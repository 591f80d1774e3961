// A plant's terms and kinds of rule. Each has one module here, and the page finds it only through this list.

import benches from "./benches.js";
import closedSides from "./closed_sides.js";
import costs from "./costs.js";
import crews from "./crews.js";
import demand from "./demand.js";
import equipment from "./equipment.js";
import groups from "./groups.js";
import limits from "./limits.js";
import mix from "./mix.js";
import mixes from "./mixes.js";
import people from "./people.js";
import pins from "./pins.js";
import setUps from "./set_ups.js";
import sides from "./sides.js";
import spaces from "./spaces.js";
import spread from "./spread.js";
import times from "./times.js";
import tools from "./tools.js";
import uLine from "./u_line.js";
import unattended from "./unattended.js";
import walks from "./walks.js";

/** In the order of their fields on the page. @type {Term[]} */
export const TERMS = [
  times,
  sides,
  demand,
  pins,
  groups,
  closedSides,
  mix,
  mixes,
  spread,
  limits,
  tools,
  equipment,
  benches,
  walks,
  setUps,
  crews,
  spaces,
  unattended,
  uLine,
  people,
  costs,
];

export const LINE_FIELDS = TERMS.flatMap((term) => term.lineFields ?? []);
export const TASK_FIELDS = TERMS.flatMap((term) => term.taskFields ?? []);
export const TERM_FILES = TERMS.map((term) => term.file).filter(Boolean);
export const RULE_FORMS = TERMS.flatMap((term) => term.forms ?? []);
/** @type {Record<string, (rule: unknown, line: Line) => string>} */
const RULE_WORDS = Object.assign({}, ...TERMS.map((term) => term.rules));

/** @type {(line: Line, task: Task) => string[]} */
export const notesOn = (line, task) =>
  TERMS.flatMap((term) => term.notes?.(task, line) ?? [])
    .filter(Boolean)
    .map(String);

/**
 * Each rule, walk and set-up in words, with what removing it leaves of the line.
 * @param {Line} line
 * @returns {Iterable<[string, () => Line]>}
 */
export function* entriesOf(line) {
  for (const [index, rule] of line.rules.entries()) {
    const [[kind, value]] = Object.entries(rule);
    yield [
      RULE_WORDS[kind]?.(value, line) ?? "A rule that this page cannot show",
      () => ({ ...line, rules: line.rules.toSpliced(index, 1) }),
    ];
  }
  for (const term of TERMS) yield* term.entries?.(line) ?? [];
}
