// The form that turns a line into a job.

import { post } from "./api.js";
import { byId, numberIn, showProblems } from "./dom.js";
import { readWithTerms } from "./reading.js";
import { showTakt, takt } from "./takt.js";
import { showTerms, withoutCleared } from "./terms.js";

let reading = null, lastFile = null, submitting = false;

export function setLine(found, file) {
  reading = found;
  byId("question-fields").disabled = !found;
  showProblems("question-problems", []);
  if (!found) return;
  const { line, startingPlan, options } = found;
  const isSameName = file.name === lastFile?.name;
  showTerms(line, isSameName);
  if (file !== lastFile) {
    // A corrected file of the same name keeps the figures that were typed for it.
    const kept = (id) => (isSameName ? byId(id).value : "");
    byId("cycle-time").value = line.cycleTime ?? file.cycleTime ?? kept("cycle-time");
    byId("stations").value = line.stations ?? kept("stations");
    showTakt(options?.takt ?? (isSameName ? takt() : undefined));
    if (options) {
      byId("sharing").checked = !options.noSharing;
      byId("renumber").checked = Boolean(options.renumberStations);
      byId("time-limit").value = options.timeLimitSeconds ?? byId("time-limit").value;
    }
    byId("cycle-time").focus();
  }
  lastFile = file;
  const unit = line.timeUnit ?? file.timeUnit;
  byId("unit").textContent = unit ? ` (${unit})` : "";
  byId("sharing-choice").hidden = !(line.models?.length > 1);
  byId("from-plan-choice").hidden = !startingPlan;
  showRenumbering();
}

function showRenumbering() {
  byId("renumber-choice").hidden = !reading.startingPlan || !byId("from-plan").checked;
}

byId("from-plan").onchange = showRenumbering;

// The notes say which columns are not in force, so they follow the terms.
byId("terms").onchange = () => readWithTerms().catch(() => {});
// A browser cannot point at a wrong field that is folded away.
byId("question").addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);

byId("question").onsubmit = async (event) => {
  event.preventDefault();
  if (submitting) return;
  // A saved workbook's settings hold where the form has no field, except for how its search was run.
  const { generations, seed, algorithm, paperGa, maxMoves, ...saved } = reading.options ?? {};
  const startingPlan = byId("from-plan").checked ? reading.startingPlan : null;
  const options = {
    ...saved,
    maxMoves: startingPlan ? maxMoves : undefined,
    renumberStations: Boolean(startingPlan) && byId("renumber").checked,
    cycleTime: numberIn("cycle-time"),
    takt: takt(),
    stations: numberIn("stations"),
    timeLimitSeconds: numberIn("time-limit"),
    noSharing: !byId("sharing-choice").hidden && !byId("sharing").checked,
  };
  if (!options.cycleTime && !options.takt && !options.stations) {
    showProblems("question-problems", ["Give a cycle time, a number of stations, or both."]);
    return byId("cycle-time").focus();
  }
  showProblems("question-problems", []);
  submitting = true;
  try {
    const found = await readWithTerms(options.cycleTime);
    if (found.problems.length) return showProblems("question-problems", found.problems);
    const line = { timeUnit: lastFile.timeUnit, ...withoutCleared(found.line) };
    const { job } = await post("v1/jobs", { request: { line, options, startingPlan } });
    location.hash = job.id;
  } catch (error) {
    showProblems("question-problems", error.problems ?? [error.message]);
  } finally {
    submitting = false;
  }
};
