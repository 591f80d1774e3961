// The form that turns a line into a job.

import { post } from "./api.js";
import { byId, showProblems } from "./dom.js";
import { problemsAt } from "./reading.js";

let reading = null, lastFile = null, submitting = false;
const numberIn = (id) => (byId(id).value === "" ? undefined : byId(id).valueAsNumber);

export function setLine(found, file) {
  reading = found;
  byId("question-fields").disabled = !found;
  showProblems("question-problems", []);
  if (!found) return;
  const { line, startingPlan, options } = found;
  if (file !== lastFile) {
    // A corrected file of the same name keeps the figures that were typed for it.
    const kept = (id) => (file.name === lastFile?.name ? byId(id).value : "");
    byId("cycle-time").value = line.cycleTime ?? file.cycleTime ?? kept("cycle-time");
    byId("stations").value = line.stations ?? kept("stations");
    if (options) {
      byId("sharing").checked = !options.noSharing;
      byId("time-limit").value = options.timeLimitSeconds ?? byId("time-limit").value;
    }
    byId("cycle-time").focus();
  }
  lastFile = file;
  line.timeUnit ??= file.timeUnit;
  byId("unit").textContent = line.timeUnit ? ` (${line.timeUnit})` : "";
  byId("sharing-choice").hidden = !(line.models?.length > 1);
  byId("from-plan-choice").hidden = !startingPlan;
}

byId("question").onsubmit = async (event) => {
  event.preventDefault();
  if (submitting) return;
  // A saved workbook's settings hold where the form has no field, except for how its search was run.
  const { generations, seed, algorithm, paperGa, maxMoves, ...saved } = reading.options ?? {};
  const startingPlan = byId("from-plan").checked ? reading.startingPlan : null;
  const options = {
    ...saved,
    maxMoves: startingPlan ? maxMoves : undefined,
    cycleTime: numberIn("cycle-time"),
    stations: numberIn("stations"),
    timeLimitSeconds: numberIn("time-limit"),
    noSharing: !byId("sharing-choice").hidden && !byId("sharing").checked,
  };
  if (!options.cycleTime && !options.stations) {
    showProblems("question-problems", ["Give a cycle time, a number of stations, or both."]);
    return byId("cycle-time").focus();
  }
  showProblems("question-problems", []);
  submitting = true;
  try {
    const { job } = await post("v1/jobs", { request: { line: reading.line, options, startingPlan } });
    location.hash = job.id;
  } catch (error) {
    // Only the file knows the rows and columns.
    const inFile = error.violations?.some(({ field }) => field?.startsWith("line"));
    const located = inFile ? await problemsAt(options.cycleTime).catch(() => []) : [];
    showProblems("question-problems", located.length ? located : (error.problems ?? [error.message]));
  } finally {
    submitting = false;
  }
};
