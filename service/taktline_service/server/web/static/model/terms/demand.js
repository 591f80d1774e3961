// Each model's share of the demand.

import { number } from "../kinds.js";

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "demand",
      names: ({ models = [] }) => (models.length > 1 ? models.map((model) => model.name) : []),
      label: (_, name) => `Demand for ${name}`,
      kind: number({ max: 1e9 }),
      placeholder: "Equal",
      readOption: "demand",
      get: (line, name) => line.models?.find((model) => model.name === name)?.demandShare,
      set: (line, demandShare, name) => ({
        ...line,
        models: line.models.map((model) => (model.name === name ? { ...model, demandShare } : model)),
      }),
    },
  ],
};
