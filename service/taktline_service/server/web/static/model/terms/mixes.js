// Further mixes under which a plan must keep pace.

import { number } from "../kinds.js";

const SHARE = number({ max: 1e9, required: true });

/** Such as "EV=50, FV=50; EV=10, FV=90". @type {Kind} */
const MIXES = {
  control: "text",
  show: (/** @type {Line["otherDemands"]} */ demands = []) =>
    demands
      .map(({ shares = {} }) =>
        Object.entries(shares)
          .map((share) => share.join("="))
          .sort()
          .join(", "),
      )
      .join("; "),
  parse: (text) =>
    text
      .split(";")
      .filter((mix) => mix.trim())
      .map((mix) => {
        // A comma between digits is a decimal comma, unless a name follows it.
        const parts = mix.split(/,(?=[^,]*=)/).map((part) => part.match(/^(.+)=([^=]*)$/));
        if (parts.includes(null)) throw new Error("Write each mix as in EV=50, FV=50, with semicolons between mixes.");
        const shares = Object.fromEntries(parts.map(([, name, share]) => [name.trim(), SHARE.parse(share)]));
        if (Object.keys(shares).length < parts.length) throw new Error("Write each model once in a mix.");
        return { shares };
      }),
};

/** @type {Term} */
export default {
  lineFields: [
    {
      id: "other-demands",
      label: "Other mixes (EV=50, FV=50; …)",
      kind: MIXES,
      placeholder: "None",
      isOffered: ({ models = [], otherDemands = [] }) => models.length > 1 || otherDemands.length > 0,
      get: (line) => line.otherDemands,
      set: (line, otherDemands) => ({ ...line, otherDemands }),
    },
  ],
  isHinted: (line) => line.otherDemands?.length,
  flags: { "also-demand": { name: "other mixes", control: "other-demands" } },
};
