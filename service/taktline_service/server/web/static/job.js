// Follows one job, and hands the workbench its plan as it improves.

import { call, json, post, watch } from "./api.js";
import { byId, count, pause, showTrouble } from "./dom.js";
import { lackOf, refreshJobs } from "./jobs.js";
import { announce, draft, open } from "./workbench/draft.js";
import { draftOfJob } from "./workbench/sources.js";

const MOST_POINTS = 120;

// Returns once `show` has had the job's first draft.
export async function followJob(id, signal, show) {
  const { job } = await json(`v1/jobs/${id}?includeRequest=true`, { signal });
  if (lackOf(job)) throw new Error(`This job cannot be shown here. ${lackOf(job)}.`);
  const view = { job, signal, history: [], gap: 0 };
  byId("clock").max = job.request.options?.timeLimitSeconds ?? 30;
  byId("course").open = !job.endTime;
  showProgress(job);
  show(draftOfJob(job));
  view.source = draft.source;
  redraw(view);
  if (!job.endTime) follow(view).catch(showTrouble);
}

async function follow(view) {
  for await (const event of watch(view.job.id, view.signal)) {
    if (event) take(view, event);
    else byId("progress").textContent = "The connection is lost. The job is kept; trying again…";
  }
}

function take(view, event) {
  if (event.progress) remember(view, event.progress);
  if (Number(event.sequence) < Number(view.job.sequence)) return;
  const changed = event.state !== view.job.state;
  view.job = { ...view.job, ...(event.job ?? { state: event.state, progress: event.progress }) };
  if (!view.job.endTime) showProgress(view.job);
  if (!view.job.endTime && changed) refreshJobs();
  redraw(view);
}

// Keeps the curve to a fixed number of points, however long the search runs.
function remember(view, progress) {
  const { history } = view;
  if (history.length > 2 && history.at(-1).elapsedSeconds - history.at(-2).elapsedSeconds < view.gap) history.pop();
  history.push(progress);
  if (history.length > MOST_POINTS) {
    view.history = history.filter((_, index) => index % 2 === 0);
    view.gap = (2 * progress.elapsedSeconds) / MOST_POINTS;
  }
}

function showProgress({ progress, endTime }) {
  byId("clock").value = progress?.elapsedSeconds ?? 0;
  byId("progress").textContent = progress && !endTime
    ? `${progress.elapsedSeconds.toFixed(1)} s, ${count(progress.generation, "generation")}, ${count(progress.evaluations, "evaluation")}`
    : "";
}

// One drawing at a time, with a rest after each, so that watching takes little from the search.
async function redraw(view) {
  view.stale = true;
  if (view.busy) return;
  view.busy = true;
  while (view.stale && !view.signal.aborted) {
    view.stale = false;
    const began = performance.now(), { job, history, signal } = view;
    try {
      showDrawing(view, job, await post(`page/jobs/${job.id}/draw`, { history }, signal));
    } catch (error) {
      if (error.passing) view.stale = true;
      else showTrouble(error);
      if (!error.passing && !signal.aborted && job.endTime) showDrawing(view, job);
      await pause(1000);
    }
    if (!view.job.endTime) await pause(Math.min(3000, Math.max(300, performance.now() - began)));
  }
  view.busy = false;
}

// While the job runs, the plan comes with its words and its curve, so that they cannot disagree.
function showDrawing(view, job, drawing) {
  if (view.source.job.endTime) {
    view.source.drawing = drawing;
    return announce();
  }
  if (!job.endTime && drawing.ended) return; // Its last event is on the way.
  const next = draftOfJob(job.endTime ? job : { ...job, result: drawing.result });
  view.source = Object.assign(next.source, { drawing, scenario: view.source.scenario });
  open(next, true);
  if (!job.endTime) return;
  showProgress(job);
  byId("course").open = false;
  refreshJobs();
}

byId("stop").onclick = () => call(`v1/jobs/${draft.source.job.id}/cancel`, { method: "POST" }).catch(showTrouble);
