// What the plant pays, from which the server works out a plan's cost.

import { number } from "../kinds.js";

/** @type {Record<string, string>} */
const LABELS = {
  operator: "Cost of an operator a year",
  station: "Cost of a station a year",
  tool: "Cost of a tool a year",
  buffer: "Cost of a buffer place a year",
  move: "Cost of a move",
  hours: "Working hours a year",
};

/** Empty for none. @type {(amount?: number) => string} */
export const money = (amount) =>
  amount?.toLocaleString("en", { maximumFractionDigits: amount >= 1000 ? 0 : amount >= 1 ? 2 : 4 }) ?? "";

/** Such as "420,000 a year and 3.5 a unit". @type {(cost: Result["cost"]) => string} */
export const costInWords = ({ perYear, perUnit }) =>
  `${money(perYear)} a year${perUnit === undefined ? "" : ` and ${money(perUnit)} a unit`}`;

/** @type {Term} */
export default {
  lineFields: Object.entries(LABELS).map(([name, label]) => ({
    id: `cost-${name}`,
    label,
    kind: name === "hours" ? number({ min: 1, max: 8784 }) : number({ max: 1e15 }),
    placeholder: name === "hours" ? "2000" : "None",
    get: ({ costs }) => /** @type {Record<string, number>} */ (costs)?.[name],
    set: (line, amount) => ({ ...line, costs: { ...line.costs, [name]: amount } }),
  })),
  isHinted: ({ costs }) => Object.values(costs ?? {}).some((amount) => amount !== undefined),
};
