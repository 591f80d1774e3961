// Has the server's checker judge the open draft.

import { postText } from "../api.js";
import { pause } from "../dom.js";
import { announce, draft } from "./draft.js";
import { assignmentOf, lastStation } from "./operators.js";

// `question` is the last that was sent, and `stations` are those of the last verdict, by their digests.
let busy = false, question = {}, stations = new Map();

export const hasPlan = (each) => lastStation(each.operators) > 0;

// The line, the plan and the cycle time, as the calls that take a given plan want them.
export function planRequest({ line, options: { cycleTime, takt }, operators, cycleTime: own }) {
  return { line, assignment: assignmentOf(operators), takt, cycleTime: takt ? undefined : cycleTime ?? own };
}

// With the settings that the plan is judged by.
export const judgedRequest = (each) => ({ ...planRequest(each), stations: each.options.stations, noSharing: each.options.noSharing });

const isLastQuestion = (each) => ["line", "options", "cycleTime"].every((part) => each[part] === question[part]);

// A line of text for all but the plan, which the server compiles only when it changes, and one for the plan.
export function checkBody(each) {
  const { line, options, cycleTime } = each, { assignment, ...request } = judgedRequest(each);
  if (!isLastQuestion(each)) {
    const text = JSON.stringify({ ...request, noSimulation: true });
    question = { line, options, cycleTime, text };
  }
  return `${question.text}\n${JSON.stringify(assignment)}`;
}

// The server leaves out the stations that are known here.
async function fetchEvaluation(each) {
  const known = stations, answer = await postText("page/check", `${checkBody(each)}\n${[...known.keys()].join(" ")}`);
  stations = new Map(answer.digests.map((digest) => [digest, known.get(digest) ?? answer.stations[digest]]));
  answer.evaluation.plan.stations = [...stations.values()];
  return answer.evaluation;
}

export async function evaluationOf(each) {
  const { check } = each;
  check.evaluation ??= await (check.call ??= fetchEvaluation(each)).finally(() => delete check.call);
  delete check.error;
  return check.evaluation;
}

// One call at a time, so that quick edits skip the verdicts in between.
export async function checkDraft() {
  // The server starts its checker and compiles the line on demand, which the first move should not wait for.
  if (draft.check.evaluation && !draft.searching && !isLastQuestion(draft)) fetchEvaluation(draft).catch(() => {});
  if (busy) return;
  busy = true;
  while (draft && !draft.searching && hasPlan(draft) && !draft.check.evaluation && (draft.check.error?.passing ?? true)) {
    const { check } = draft;
    await evaluationOf(draft).catch((error) => (check.error = Object.assign(error, { passing: Boolean(error.passing) })));
    if (check === draft?.check) announce();
    if (check.error?.passing) await pause(1000);
  }
  busy = false;
}
