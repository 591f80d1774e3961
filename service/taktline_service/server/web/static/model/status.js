// All that the page says of the open draft. None of it is kept, so none of it can be left standing.

import { hasPlan, isAsSolved } from "./drafts.js";
import { figuresOf } from "./figures.js";
import { stationLabel, withUnit } from "./lines.js";
import { hasLocks, lockedTasks, locksIn, locksOn, NO_LOCKS, namedLocks } from "./locks.js";
import { stationCount } from "./operators.js";
import { revisionLabel, revisionName } from "./revisions.js";
import { askedOf } from "./settings.js";
import { homeOf, isSearching, settingsOf, storedAs } from "./state.js";
import { count } from "./words.js";

/** @type {Record<string, string>} */
const JOB_STATES = {
  queued: "Waiting",
  running: "Searching",
  succeeded: "Done",
  failed: "Failed",
  cancelled: "Stopped",
};

/** @typedef {{tone: string, words: string}} Label */

/** @type {(job: Job) => Label} */
export function jobLabel(job) {
  const tone = job.state.replace("JOB_STATE_", "").toLowerCase();
  return { tone, words: JOB_STATES[tone] };
}

/** @type {(job: Job) => string} */
export const lackOf = ({ state, unknownFeatures: names }) =>
  names?.length
    ? `${state === "JOB_STATE_QUEUED" ? "Waits for" : "Needs"} a newer server, which knows ${names.join(", ")}`
    : "";

/** @type {(state: State) => Label} */
export function draftLabel(state) {
  const stored = storedAs(state);
  if (!stored) return { tone: "running", words: "Not saved" };
  const { revision } = stored;
  if (revision)
    return revisionLabel(
      revision,
      state.lines.find(({ name }) => name === revision.name),
    );
  return stored.scenario ? { tone: "succeeded", words: "Saved" } : jobLabel(stored.draft.origin.job);
}

/** @type {(state: State) => string} */
export function draftName(state) {
  const { scenario, revision } = homeOf(state) ?? {};
  return revision ? revisionName(revision) : scenario?.name || state.draft.said.line.name || "Unnamed line";
}

/** The job's own words, while they are true of the draft. @type {(draft: Draft) => Drawing | undefined} */
export const drawingOf = (draft) => (isAsSolved(draft) ? draft.origin.drawing : undefined);

/** The job's doubt about the times' unit, which no guess of the reader's covers. @type {(draft: Draft) => string[]} */
export const doubtsOf = (draft) =>
  (drawingOf(draft)?.sentences ?? []).filter(
    (each) => each.includes("--time-unit") && !draft.said.line.guesses?.includes(each),
  );

/** @type {(state: State) => Label} */
export function verdictOf({ draft, verdicts }) {
  const { evaluation, error } = verdicts.of(draft);
  if (evaluation?.valid) return { tone: "valid", words: "Keeps every rule" };
  if (evaluation?.violations.length)
    return { tone: "broken", words: `Breaks ${count(evaluation.violations.length, "rule")}` };
  const stations = evaluation?.undecidedStations.map((number) => stationLabel(draft.said.line, number));
  if (stations) return { tone: "open", words: `Undecided at station ${stations.join(", ")}` };
  if (error) return { tone: "open", words: error.passing ? "Not checked yet. Trying again…" : "Not checked" };
  return { tone: "checking", words: "Checking…" };
}

/** @type {(state: State) => string} */
function ownWords(state) {
  const { draft } = state;
  const { job } = draft.origin;
  if (isSearching(state))
    return job.state === "JOB_STATE_QUEUED" ? "Waiting for a worker…" : "Looking for a first plan…";
  if (isAsSolved(draft) && job.failure) return `The job failed: ${job.failure.message}.`;
  if (isAsSolved(draft) && !job.result?.plan) return "Stopped before a plan was found.";
  if (!hasPlan(draft)) return "No plan yet. Balance the line to get one.";
  const { evaluation, error } = state.verdicts.of(draft);
  if (!evaluation) return error ? "The plan is not checked." : "Checking the plan…";
  const { plan } = evaluation;
  return `${count(stationCount(plan), "station")} and ${count(plan.operatorCount, "operator")} at a cycle time of ${withUnit(askedOf(draft).line, plan.cycleTime)}.`;
}

/** @type {(state: State) => {answer: string, tone: string, proofs: string}} */
export function headlineOf(state) {
  const { draft } = state;
  const { job, opened } = draft.origin;
  const drawing = drawingOf(draft);
  const [answer, ...sentences] = drawing?.sentences ?? [];
  if (!answer) return { answer: ownWords(state), tone: "", proofs: "" };
  const proofs = [
    hasPlan(draft) && !job.result?.plan && "The chart shows the plan that the search started from.",
    ...sentences.filter((each) => ![...(draft.said.line.guesses ?? []), ...doubtsOf(draft)].includes(each)),
    job.failure && `The job failed: ${job.failure.message}.`,
    hasLocks(opened.locks) && "All this holds only with the locks.",
  ];
  return { answer, tone: drawing.tone, proofs: proofs.filter(Boolean).join(" ") };
}

/**
 * The draft's checked plan or, until that comes, the last one of its kin.
 * @type {(state: State) => {plan?: Plan, isStale: boolean}}
 */
export function planShown({ draft, verdicts, lastChecked }) {
  const plan = verdicts.of(draft).evaluation?.plan;
  return {
    plan: plan ?? (lastChecked?.origin === draft.origin ? lastChecked.plan : draft.origin.plan),
    isStale: !plan,
  };
}

/** @type {(state: State) => {name: string, value: string, remark: string, proven: boolean}[]} */
export function tilesOf(state) {
  const { draft } = state;
  const { plan, isStale } = planShown(state);
  // Release 1.0.0 stored plans without some figures, which a check brings.
  if (!hasPlan(draft) || plan?.lineEfficiency === undefined) return [];
  const claims = drawingOf(draft)?.figures ?? [];
  const isUnknown = isStale && state.verdicts.of(draft).error;
  return figuresOf(askedOf(draft).line, plan).map(({ name, number, format, remark = "" }) => {
    const claim = claims.find((each) => each.name.startsWith(name) && (each.proven || each.remark.includes("bound")));
    const condition = claim && hasLocks(draft.origin.opened.locks) ? "with the locks, " : "";
    return {
      name,
      value: isUnknown ? "–" : format(number),
      remark: isUnknown ? "" : condition + (claim?.remark ?? remark),
      proven: Boolean(claim?.proven),
    };
  });
}

/**
 * The locks that a conflict names, or that hold all tasks of a broken rule.
 * @type {(state: State) => {isProven: boolean, named: ReturnType<typeof namedLocks>}}
 */
export function locksInTheWay({ draft, verdicts }) {
  const { line } = askedOf(draft);
  const blamed = drawingOf(draft)?.blamed ?? [];
  if (blamed.length)
    return { isProven: true, named: namedLocks(line, draft.operators, locksIn(line, draft.operators, blamed)) };
  const locked = lockedTasks(draft);
  const broken = (verdicts.of(draft).evaluation?.violations ?? []).filter(
    ({ tasks }) => tasks.length && tasks.every((task) => locked.has(task)),
  );
  const locks = broken.length
    ? locksOn(
        draft,
        broken.flatMap(({ tasks }) => tasks),
      )
    : NO_LOCKS;
  return { isProven: false, named: namedLocks(line, draft.operators, locks) };
}

/** @type {(state: State) => string} */
export function progressOf(state) {
  const { progress, isLost } = state.watching;
  if (!isSearching(state)) return "";
  if (isLost) return "The connection is lost. The job is kept; trying again…";
  return progress
    ? `${progress.elapsedSeconds.toFixed(1)} s, ${count(progress.generation, "generation")}, ${count(progress.evaluations, "evaluation")}`
    : "";
}

/** @type {(state: State) => string} */
export const hintOf = ({ hint, draft }) => (hint?.draft === draft ? hint.text : "");

/** A refusal goes with what was refused. @type {(state: State, where: string) => Problem[]} */
export function refusalAt(state, where) {
  const { problems = [], about } = state.refusals[where] ?? {};
  const settings = settingsOf(state);
  return about === (state.draft ?? settings?.typed) ? problems : [];
}
