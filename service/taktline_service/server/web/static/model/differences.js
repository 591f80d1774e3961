// What comparing two checked drafts needs: their figures side by side, and each as a snapshot for the server's diff.

import { figuresOf } from "./figures.js";
import { lockMessages } from "./locks.js";
import { assignmentOf } from "./operators.js";
import { staffIn } from "./people.js";
import { askedOf } from "./settings.js";
import { money } from "./terms/costs.js";

/** @typedef {{draft: Draft, evaluation: Evaluation}} Checked */

/** @param {Checked} checked */
const figures = ({ draft, evaluation }) => [
  ...figuresOf(askedOf(draft).line, evaluation.plan),
  { name: "Broken rules", number: evaluation.violations.length, format: String },
  { name: "Cost a year", number: evaluation.cost?.perYear, format: money },
  { name: "Cost a unit", number: evaluation.cost?.perUnit, format: money },
];

/**
 * Each row has a name, both values and the step between them. `moves` are from the first plan to the second.
 * @type {(first: Checked, second: Checked, moves?: number) => string[][]}
 */
export function figureRows(first, second, moves = 0) {
  const later = figures(second);
  const rows = figures(first).map(({ name, number, format }, index) => {
    const step = later[index].number - number;
    return [
      name,
      format(number),
      later[index].format(later[index].number),
      Math.abs(step) > 1e-9 ? (step > 0 ? "+" : "−") + format(Math.abs(step)) : "",
    ];
  });
  const moving = moves * askedOf(second.draft).line.costs?.move;
  return [
    ...rows.filter(([, one, other]) => one || other),
    ...(moving ? [["Cost of the moves, once", "", money(moving), `+${money(moving)}`]] : []),
  ];
}

/** @param {Checked} checked */
export function snapshotOf({ draft, evaluation }) {
  const { line, options } = askedOf(draft);
  return {
    line,
    options,
    plan: assignmentOf(line, draft.operators, evaluation.plan.cycleTime, staffIn(evaluation.plan)),
    locks: lockMessages(draft.locks),
  };
}
