// Wires the workbench together: every part shows the open draft again whenever it changes.

import { byId } from "../dom.js";
import "./compare.js";
import { canRedo, canUndo, draft, isEditable, onDraft, redo, undo } from "./draft.js";
import { showExports } from "./exports.js";
import { showMoves, showVerdict } from "./findings.js";
import { showHeadline } from "./headline.js";
import "./keyboard.js";
import "./launch_order.js";
import { factsOf } from "./lines.js";
import { showOverview } from "./overview.js";
import "./pointer.js";
import "./rules.js";
import { showRunning } from "./running.js";
import "./savings.js";
import { showMatches } from "./search.js";
import { showTask } from "./task_panel.js";
import "./trade_off.js";
import { checkDraft, hasPlan } from "./verdict.js";
import { chart, showChart } from "./view.js";

onDraft(() => {
  document.body.classList.toggle("working", Boolean(draft));
  byId("job").hidden = !draft;
  if (!draft) return chart.clear();
  checkDraft(); // First, so that the server works while the page draws.
  for (const show of [showChart, showHeadline, showVerdict, showMoves, showTask, showRunning, showMatches, showExports, showOverview]) show();
  byId("undo").disabled = !canUndo();
  byId("redo").disabled = !canRedo();
  byId("editing").hidden = byId("questions").hidden = !isEditable();
  byId("toolbar").hidden = !isEditable() && !hasPlan(draft);
  for (const id of ["compare", "trade-off", "save-station", "launch-order", "shorter", "taller"]) byId(id).hidden = !hasPlan(draft);
  if (factsOf(draft.line).models.length < 2) byId("launch-order").hidden = true;
});

byId("undo").onclick = undo;
byId("redo").onclick = redo;
byId("settings").onclick = () => {
  const isBeside = document.body.classList.toggle("settings-beside");
  byId("settings").ariaPressed = String(isBeside);
  if (isBeside) byId(byId("cycle-time").disabled ? "units" : "cycle-time").focus();
};
