// What comparing two checked drafts needs: their figures side by side, and each as a snapshot for the server's diff.

import { figuresOf } from "./figures.js";
import { lockMessages } from "./locks.js";
import { assignmentOf } from "./operators.js";
import { askedOf } from "./settings.js";

/** @typedef {{draft: Draft, evaluation: Evaluation}} Checked */

/** @param {Checked} checked */
const figures = ({ draft, evaluation }) => [
  ...figuresOf(askedOf(draft).line, evaluation.plan),
  { name: "Broken rules", number: evaluation.violations.length, format: String },
];

/** Each row has a name, both values and the step between them. @type {(first: Checked, second: Checked) => string[][]} */
export function figureRows(first, second) {
  const later = figures(second);
  return figures(first).map(({ name, number, format }, index) => {
    const step = later[index].number - number;
    return [
      name,
      format(number),
      later[index].format(later[index].number),
      Math.abs(step) > 1e-9 ? (step > 0 ? "+" : "−") + format(Math.abs(step)) : "",
    ];
  });
}

/** @param {Checked} checked */
export function snapshotOf({ draft, evaluation }) {
  const { line, options } = askedOf(draft);
  return {
    line,
    options,
    plan: assignmentOf(draft.operators, evaluation.plan.cycleTime),
    locks: lockMessages(draft.locks),
  };
}
