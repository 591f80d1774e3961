// How two checked drafts differ: in their figures, their settings and their tasks' places.

import { figuresOf } from "./figures.js";
import { taskTitle } from "./lines.js";
import { nameOf, placesOf } from "./operators.js";
import { askedOf, labelOf, slotsOf } from "./settings.js";
import { LINE_FIELDS, TASK_FIELDS, TERM_FILES } from "./terms/index.js";

/** @typedef {{draft: Draft, evaluation: Evaluation}} Checked */

/** @param {Checked} checked */
const figures = ({ draft, evaluation }) => [
  ...figuresOf(askedOf(draft).line, evaluation.plan),
  { name: "Broken rules", number: evaluation.violations.length, format: String },
];

/** @type {(checked: Checked) => Map<string, unknown>} */
function settings({ draft }) {
  const { line, options } = askedOf(draft);
  const [times, ...terms] = TASK_FIELDS;
  const taskSlots = slotsOf(terms, line);
  /** @type {(slot: Slot, owner: unknown) => string | undefined} */
  const text = ({ field, name }, owner) => field.kind.show(field.get(owner, name)) || undefined;
  const entries = [
    ["Stations, at most", options.stations],
    ["Workstation sharing", options.noSharing ? "off" : "on"],
    ["Rules", line.rules.length],
    ...TERM_FILES.map(({ noun, part }) => [`Entries of ${noun}`, line[part]?.length ?? 0]),
    ...slotsOf(LINE_FIELDS, line).map((slot) => [labelOf(slot, line), text(slot, line)]),
    ...line.tasks.flatMap((task) => [
      [
        `Time of task ${task.id}`,
        slotsOf([times], line)
          .map((slot) => text(slot, task))
          .join(" / "),
      ],
      ...taskSlots.map((slot) => [`${labelOf(slot, line)} of task ${task.id}`, text(slot, task)]),
    ]),
  ];
  return new Map(/** @type {[string, unknown][]} */ (entries));
}

/** @type {(first: Checked, second: Checked) => {rows: unknown[][], moved: string[], places: string[][]}} */
export function differences(first, second) {
  const later = figures(second);
  const steps = figures(first).map(({ name, number, format }, index) => {
    const step = later[index].number - number;
    return [
      name,
      format(number),
      later[index].format(later[index].number),
      Math.abs(step) > 1e-9 ? (step > 0 ? "+" : "−") + format(Math.abs(step)) : "",
    ];
  });
  const [before, after] = [first, second].map(settings);
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (name) => before.get(name) !== after.get(name),
  );

  const [from, to] = [first, second].map(({ draft }) => ({ line: draft.said.line, places: placesOf(draft.operators) }));
  /** @type {(plan: typeof from, task: string) => string} */
  const where = ({ line, places }, task) => (places.has(task) ? nameOf(line, places.get(task)) : "–");
  // Named stations are the same by their names, wherever others were inserted.
  const areNamed = from.line.stationNames?.length && to.line.stationNames?.length;
  const tasks = [...new Set([...from.places.keys(), ...to.places.keys()])];
  const moved = tasks.filter((task) =>
    areNamed ? where(from, task) !== where(to, task) : from.places.get(task) !== to.places.get(task),
  );
  return {
    rows: [...steps, ...changed.map((name) => [name, before.get(name) ?? "–", after.get(name) ?? "–", ""])],
    moved,
    places: moved.map((task) => [
      taskTitle((to.places.has(task) ? to : from).line, task),
      where(from, task),
      where(to, task),
    ]),
  };
}
