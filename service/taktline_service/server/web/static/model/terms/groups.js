// Tasks that belong together or apart.

import { choice } from "../kinds.js";
import { TASKS_INPUT, withRule } from "../rules.js";

/** @type {(group: Rule["together"]) => string} */
const shared = ({ scope }) => (scope === "SCOPE_OPERATOR" ? "an operator" : "a station");
const inputs = [
  TASKS_INPUT,
  { name: "scope", label: "At one", kind: () => choice(["", "station"], ["SCOPE_OPERATOR", "operator"]) },
];

/** @type {Term} */
export default {
  rules: {
    together: (group) => `Tasks ${group.tasks.join(", ")} share ${shared(group)}`,
    apart: (group) => `No two of tasks ${group.tasks.join(", ")} share ${shared(group)}`,
  },
  forms: [
    { id: "together", label: "tasks together", inputs, apply: (line, together) => withRule(line, { together }) },
    { id: "apart", label: "tasks apart", inputs, apply: (line, apart) => withRule(line, { apart }) },
  ],
  roles: {
    together: "group at one station",
    together_operator: "group with one operator",
    apart: "group at different stations",
    apart_operator: "group with different operators",
  },
};
