// The form of a line's settings. It belongs to the open draft or, without one, to the uploaded file.

import { post } from "./api.js";
import { byId, numberIn, showProblems } from "./dom.js";
import { go } from "./opening.js";
import { readWithTerms } from "./reading.js";
import { showTakt, takt } from "./takt.js";
import { forgetTermFiles, showTerms, withTerms } from "./terms.js";
import { draft, edit, isEditable, onDraft } from "./workbench/draft.js";
import { run } from "./workbench/running.js";

const form = byId("question");
const CHOICES = ["goal", "algorithm"], NUMBERS = ["seed", "generations"];
// `typed` is what the form held for the file when a draft took it over, and `filled` the draft's parts that it holds now.
let reading = null, lastFile = null, typed = null, filled = null, submitting = false;

export function setLine(found, file) {
  reading = found;
  byId("question-fields").disabled = !found;
  showProblems("question-problems", []);
  if (!found) return;
  const { line, startingPlan, options: saved } = found;
  const isSameName = file.name === lastFile?.name;
  showTerms(line, isSameName);
  if (!isSameName) forgetTermFiles();
  if (file !== lastFile) {
    // A corrected file of the same name keeps the figures that were typed for it. A saved workbook brings its own,
    // except for how its search was run.
    const kept = isSameName ? options() : { timeLimitSeconds: numberIn("time-limit") };
    const { generations, seed, algorithm, ...own } = saved ?? kept;
    showOptions({
      timeLimitSeconds: kept.timeLimitSeconds,
      ...own,
      cycleTime: line.cycleTime ?? file.cycleTime ?? kept.cycleTime,
      stations: line.stations ?? kept.stations,
      takt: own.takt ?? kept.takt,
    });
    byId("cycle-time").focus();
  }
  lastFile = file;
  showChoices({ timeUnit: file.timeUnit, ...line }, startingPlan);
}

function showOptions(given) {
  byId("cycle-time").value = given.cycleTime ?? "";
  byId("stations").value = given.stations ?? "";
  showTakt(given.takt);
  byId("time-limit").value = given.timeLimitSeconds ?? 30;
  byId("sharing").checked = !given.noSharing;
  byId("renumber").checked = Boolean(given.renumberStations);
  byId("most-moves").value = given.maxMoves ?? "";
  for (const id of NUMBERS) byId(id).value = given[id] ?? "";
  for (const id of CHOICES) byId(id).selectedIndex = Math.max(0, [...byId(id).options].findIndex(({ value }) => value === given[id]));
}

function options() {
  return {
    cycleTime: numberIn("cycle-time"),
    takt: takt(),
    stations: numberIn("stations"),
    timeLimitSeconds: numberIn("time-limit"),
    noSharing: !byId("sharing").checked,
    renumberStations: byId("renumber").checked,
    maxMoves: numberIn("most-moves"),
    ...Object.fromEntries(NUMBERS.map((id) => [id, numberIn(id)])),
    ...Object.fromEntries(CHOICES.map((id) => [id, byId(id).value || undefined])),
  };
}

function showChoices(line, startingPlan) {
  byId("unit").textContent = line.timeUnit ? ` (${line.timeUnit})` : "";
  byId("sharing-choice").hidden = !(line.models?.length > 1) && byId("sharing").checked;
  byId("from-plan-choice").hidden = !startingPlan;
  byId("from-plan-words").textContent = draft ? "Start from the job's starting plan" : "Start from the table's current stations";
  byId("term-files").hidden = Boolean(draft);
  byId("edit-rules").hidden = !draft;
  showMoveChoices();
}

function showMoveChoices() {
  byId("move-choices").hidden = byId("from-plan-choice").hidden || !byId("from-plan").checked;
}

onDraft(() => {
  byId("question-fields").disabled = draft ? !isEditable() : !reading;
  byId("balance").textContent = draft ? "Balance again" : "Balance the line";
  if (draft && !filled) typed = reading && { line: { timeUnit: lastFile.timeUnit, ...withTerms(reading.line) }, options: options(), startingPlan: reading.startingPlan };
  if (draft ? draft.line === filled?.line && draft.options === filled.options : !filled) return;
  const shown = draft ?? typed ?? { line: {}, options: {} }, isSameSource = Boolean(draft) && draft.source.address === filled?.address;
  filled = draft && { line: draft.line, options: draft.options, address: draft.source.address };
  showProblems("question-problems", []);
  showTerms(shown.line, false, isSameSource);
  showOptions(shown.options);
  showChoices(shown.line, shown.startingPlan);
});

form.onchange = ({ target }) => {
  const isTerm = byId("terms").contains(target);
  if (target === byId("from-plan")) return showMoveChoices();
  // The notes say which columns are not in force, so they follow the terms.
  if (!draft) return isTerm && readWithTerms().catch(() => {});
  if (!target.reportValidity()) return;
  const { threads, paperGa } = draft.options, asked = options();
  const parts = isTerm ? { line: withTerms(draft.line) } : { options: { ...asked, threads, paperGa: asked.algorithm && paperGa } };
  if (isTerm && asked.takt?.unitsFromDemand) parts.options = { ...draft.options, takt: asked.takt };
  Object.assign(filled, parts);
  edit(parts);
};

// A browser cannot point at a wrong field that is folded away.
form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);

form.onsubmit = async (event) => {
  event.preventDefault();
  if (submitting) return;
  const asked = options(), startingPlan = (byId("from-plan").checked && (draft ?? reading).startingPlan) || undefined;
  if (!asked.cycleTime && !asked.takt && !asked.stations) {
    showProblems("question-problems", ["Give a cycle time, a number of stations, or both."]);
    return byId("cycle-time").focus();
  }
  showProblems("question-problems", []);
  submitting = true;
  await (draft ? run(startingPlan) : runFile(asked, startingPlan)).catch((error) => showProblems("question-problems", error));
  submitting = false;
};

async function runFile({ maxMoves, renumberStations, ...asked }, startingPlan) {
  const found = await readWithTerms(asked.cycleTime);
  if (found.problems.length) return showProblems("question-problems", found.problems);
  const line = { timeUnit: lastFile.timeUnit, ...withTerms(found.line) };
  const all = { ...asked, threads: reading.options?.threads, ...(startingPlan && { maxMoves, renumberStations }) };
  await go((await post("v1/jobs", { request: { line, options: all, startingPlan } })).job.id);
}
