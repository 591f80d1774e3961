// Finds tasks by id or name. Enter goes to the next.

import { byId } from "../dom.js";
import { announce, draft } from "./draft.js";
import { taskTitle } from "./lines.js";
import { chart, choose, chosen } from "./view.js";

const field = byId("search");

function matches() {
  const text = field.value.trim().toLowerCase(), ids = text ? draft.line.tasks.map(({ id }) => id) : [];
  const found = ids.filter((id) => taskTitle(draft.line, id).toLowerCase().includes(text));
  return [...new Set([...found.filter((id) => id.toLowerCase() === text), ...found])];
}

export function showMatches() {
  const found = matches(), at = found.indexOf(chosen) + 1;
  chart.markTasks("found", found);
  byId("matches").textContent = !field.value.trim() ? "" : at ? `${at} of ${found.length}` : `${found.length} found`;
}

field.oninput = () => {
  choose(matches()[0] ?? null, { reveal: "center" });
  announce();
};
field.onkeydown = ({ key, shiftKey }) => {
  const found = matches();
  if (key !== "Enter" || !found.length) return;
  const next = found.at((found.indexOf(chosen) + (shiftKey ? -1 : 1)) % found.length);
  choose(next, { reveal: "center", focus: found.length === 1 });
};
