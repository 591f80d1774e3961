// Caps on what one operator's tasks use.

import { number, TEXT } from "../kinds.js";
import { requiredInput, withRule } from "../rules.js";

/** @type {(line: Line) => string[]} */
const names = ({ tasks, rules }) => [
  ...new Set([
    ...tasks.flatMap((task) => Object.keys(task.uses ?? {})),
    ...rules.filter((rule) => rule.limit).map(({ limit }) => limit.name),
  ]),
];

/** @type {(line: Line, amount: number, name: string) => Line} */
const set = (line, amount, name) =>
  withRule(line, amount === undefined ? undefined : { limit: { name, amount } }, (rule) => rule.limit?.name === name);

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "limit",
      names,
      label: (_, name) => `Most ${name} per operator`,
      kind: number(),
      placeholder: "No limit",
      readOption: "limits",
      get: ({ rules }, name) =>
        rules.filter((rule) => rule.limit?.name === name).map(({ limit }) => limit.amount ?? 0)[0],
      set,
    },
  ],
  taskFields: [
    {
      id: "uses",
      names,
      label: (_, name) => `Uses of ${name}`,
      kind: number(),
      get: ({ uses = {} }, name) => (Object.hasOwn(uses, name) ? uses[name] : undefined),
      set: (task, amount, name) => ({ ...task, uses: { ...task.uses, [name]: amount } }),
    },
  ],
  isHinted: (line) => names(line).length,
  rules: { limit: ({ name, amount = 0 }) => `An operator uses at most ${amount} of ${name}` },
  forms: [
    {
      id: "limit",
      label: "a limit",
      inputs: [requiredInput("name", "Name", TEXT), requiredInput("amount", "Most per operator")],
      apply: (line, { name, amount }) => set(line, amount, name),
    },
  ],
  flags: { limit: { name: "a limit", control: "limit-0", value: /[^=.]+=AMOUNT/ } },
};
