// What stands above the chart, and the search's own account below it. Proofs show only while the plan is the search's.

import { byId, count, element, setText, showCharts, table } from "../dom.js";
import { stateOf } from "../jobs.js";
import { draft, isAsSolved, isUnsaved } from "./draft.js";
import { figuresOf } from "./figures.js";
import { withUnit } from "./lines.js";
import { hasLocks } from "./locks.js";
import { stationCount } from "./operators.js";
import { hasPlan } from "./verdict.js";

let shownDrawing;

export function showHeadline() {
  const { line, source, check, searching } = draft, { job, scenario } = source, isSaved = source.address !== job?.id;
  const state = isUnsaved() ? { className: "state running", textContent: "Not saved" }
    : isSaved ? { className: "state succeeded", textContent: "Saved" } : stateOf(job);
  const name = (isSaved && scenario?.name) || line.name || "Unnamed line";
  byId("job-state").className = state.className;
  setText("job-state", state.textContent);
  setText("job-name", `${name}: ${count(line.tasks.length, "task")}`);
  document.title = `${state.textContent}: ${name} – Taktline`;
  if (!searching && document.activeElement === byId("stop")) byId("answer").focus({ preventScroll: true });
  byId("stop").hidden = byId("clock").hidden = !searching;

  const drawing = isAsSolved() ? source.drawing : null, [answer, ...proofs] = drawing?.sentences ?? [];
  const failure = isAsSolved() && job.failure ? `The job failed: ${job.failure.message}.` : "";
  const words = answer ?? (hasPlan(draft) ? sizeInWords(check.evaluation?.plan) : failure || withoutPlan(job));
  if (words) setText("answer", words);
  byId("answer").className = drawing?.tone ?? "";
  const locks = answer && hasLocks(source.opened.locks) && "The locks took part as pins, closed sides and a limit, so all this holds only with them.";
  const isStart = answer && hasPlan(draft) && !job.result?.plan;
  setText("proofs", [isStart && "The chart shows the starting plan.", ...proofs, answer && failure, locks].filter(Boolean).join(" "));

  if (check.evaluation || !hasPlan(draft)) showFigures(check.evaluation?.plan, drawing?.figures ?? []);
  byId("figures").classList.toggle("stale", !check.evaluation);
  if (drawing === shownDrawing) return;
  shownDrawing = drawing;
  showCharts(byId("convergence"), drawing?.convergence ?? []);
  byId("findings").replaceChildren(...(drawing?.findings ?? []).map((each) => table(each.title, each.header, each.rows, each.total)));
  byId("course").hidden = !drawing?.convergence.length && !drawing?.findings.length;
}

const sizeInWords = (plan) => plan &&
  `${count(stationCount(plan), "station")} and ${count(plan.operatorCount, "operator")} at a cycle time of ${withUnit(draft.line, plan.cycleTime)}.`;

function withoutPlan(job) {
  if (!isAsSolved()) return "No plan yet. Balance the line to get one.";
  if (job.endTime) return job.result && !draft.source.drawing ? "Opening…" : "Stopped before a plan was found.";
  return job.state === "JOB_STATE_QUEUED" ? "Waiting for a worker…" : "Looking for a first plan…";
}

// `claims` are the report's figures, which say what is proven.
function showFigures(plan, claims) {
  byId("figures").replaceChildren(...(plan ? figuresOf(draft.line, plan) : []).map(({ name, number, format, remark }) => {
    const claim = claims.find((each) => each.name.startsWith(name)), isClaim = claim?.proven || claim?.remark.includes("bound");
    const text = (isClaim && hasLocks(draft.source.opened.locks) ? "with the locks, " : "") + (claim?.remark || remark);
    return element("div", {},
      element("dt", {}, name),
      element("dd", { className: "value" }, format(number)),
      element("dd", { className: claim?.proven ? "proven" : "", title: text }, text));
  }));
}
