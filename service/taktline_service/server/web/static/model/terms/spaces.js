// Work spaces, such as a cabin, which hold one task at a time.

import { LIST, property } from "../kinds.js";

/** @type {Term} */
export default {
  taskFields: [
    { id: "occupies", label: "Occupies (a, b)", kind: LIST, ...property("occupies") },
    { id: "blocks", label: "Blocks (a, b)", kind: LIST, ...property("blocks") },
  ],
  notes: ({ occupies, blocks }) => [
    occupies?.length && `occupies ${occupies.join(", ")}`,
    blocks?.length && `blocks ${blocks.join(", ")}`,
  ],
  roles: { occupies: "work spaces occupied", blocks: "work spaces blocked" },
};
