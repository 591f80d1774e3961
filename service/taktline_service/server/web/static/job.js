// Follows one job, and shows its answer as it improves.

import { call, json, post, watch } from "./api.js";
import { byId, count, element, pause, showCharts, showStage, showTrouble, table } from "./dom.js";
import { refreshJobs, stateOf } from "./jobs.js";

const MOST_POINTS = 120;
let shown = null, chartKind = "schedule";

export function closeJob() {
  shown?.leaving.abort();
  shown = null;
  document.title = "Taktline";
}

export async function openJob(id) {
  closeJob();
  const view = (shown = { id, leaving: new AbortController(), history: [], gap: 0, model: 1, drawing: null });
  const { signal } = view.leaving;
  try {
    const { job } = await json(`v1/jobs/${id}?includeRequest=true`, { signal });
    view.job = job;
    for (const part of ["proofs", "figures", "convergence", "plan", "findings", "models"]) byId(part).replaceChildren();
    for (const part of ["report", "workbook", "chart-choices"]) byId(part).hidden = true;
    byId("job-name").textContent = job.lineName;
    byId("clock").max = job.request.options?.timeLimitSeconds ?? 30;
    showAnswer(job.endTime ? "Opening…" : "Waiting for a worker…");
    showState(job);
    showStage("job");
    byId("answer").focus({ preventScroll: true });
    const isBelowForm = byId("stage").offsetTop > byId("setup").offsetTop;
    (isBelowForm ? byId("stage") : document.body).scrollIntoView();
    redraw(view);
    if (job.endTime) return;
    for await (const event of watch(id, signal)) {
      if (event) take(view, event);
      else byId("progress").textContent = "The connection is lost. The job is kept; trying again…";
    }
  } catch (error) {
    if (signal.aborted) return;
    showStage("welcome");
    showTrouble(error);
  }
}

function take(view, event) {
  if (event.progress) remember(view, event.progress);
  if (Number(event.sequence) < Number(view.job.sequence)) return;
  const changed = event.state !== view.job.state;
  view.job = event.job ?? { ...view.job, state: event.state, progress: event.progress };
  // The end is shown with the last drawing, or an earlier plan would pass for the final one.
  if (!view.job.endTime) showState(view.job);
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

function showState(job) {
  const { progress, endTime } = job;
  Object.assign(byId("job-state"), stateOf(job));
  if (endTime && document.activeElement === byId("stop")) byId("answer").focus({ preventScroll: true });
  byId("stop").hidden = byId("clock").hidden = Boolean(endTime);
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
  while (view.stale && view === shown) {
    view.stale = false;
    const began = performance.now(), { job, history } = view;
    try {
      view.drawing = await post(`page/jobs/${view.id}/draw?model=${view.model}`, { history }, view.leaving.signal);
      if (view === shown) showDrawing(view, job);
    } catch (error) {
      if (error.passing) view.stale = true;
      else showTrouble(error);
      await pause(1000);
    }
    if (job.endTime && view === shown && !view.stale && !byId("stop").hidden) {
      showState(job);
      refreshJobs();
    }
    if (!view.job.endTime) await pause(Math.min(3000, Math.max(300, performance.now() - began)));
  }
  view.busy = false;
}

function showDrawing(view, job) {
  const { drawing } = view, [answer, ...proofs] = drawing.sentences;
  const waiting = job.state === "JOB_STATE_QUEUED" ? "Waiting for a worker…" : "Looking for a first plan…";
  const failure = job.failure && `The job failed: ${job.failure.message}.`;
  showAnswer(answer ?? failure ?? (job.endTime ? "Stopped before a plan was found." : waiting), drawing.tone);
  byId("proofs").textContent = [...proofs, (answer && failure) ?? ""].join(" ").trim();
  byId("job-name").textContent = [drawing.name, drawing.about].filter(Boolean).join(": ");
  document.title = `${stateOf(job).textContent}: ${drawing.name || "line"} – Taktline`;
  byId("report").hidden = byId("workbook").hidden = !drawing.downloadable;
  byId("figures").replaceChildren(...drawing.figures.map(({ name, value, remark, proven }) =>
    element("div", {},
      element("dt", {}, name),
      element("dd", { className: "value" }, value),
      element("dd", { className: proven ? "proven" : "" }, remark))));
  if (drawing.models.length > 1 && !byId("models").children.length) {
    byId("models").append(...drawing.models.map((name, index) =>
      element("button", { value: index + 1, ariaPressed: String(index === 0) }, name)));
  }
  byId("chart-choices").hidden = !drawing.schedule.length;
  showCharts(byId("convergence"), drawing.convergence);
  showCharts(byId("plan"), drawing[chartKind]);
  byId("findings").replaceChildren(...drawing.findings.map((each) => table(each.title, each.header, each.rows, each.total)));
}

function showAnswer(text, tone = "") {
  // Screen readers say it again on every write.
  if (byId("answer").textContent !== text) byId("answer").textContent = text;
  byId("answer").className = tone;
}

function onSwitch(id, action) {
  byId(id).onclick = ({ target }) => {
    if (!target.matches("button")) return;
    for (const button of byId(id).children) button.ariaPressed = String(button === target);
    action(target.value);
  };
}

onSwitch("chart-kinds", (kind) => showCharts(byId("plan"), shown.drawing[(chartKind = kind)]));
onSwitch("models", (number) => redraw(Object.assign(shown, { model: number })));
byId("stop").onclick = () => call(`v1/jobs/${shown.id}/cancel`, { method: "POST" }).catch(showTrouble);

// A plain link could not send the token.
async function download(kind) {
  const response = await call(`v1/jobs/${shown.id}/${kind}`);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

for (const kind of ["report", "workbook"]) {
  const button = byId(kind), label = button.textContent;
  button.onclick = async () => {
    if (button.textContent !== label) return;
    button.textContent = "Preparing…";
    await download(kind).catch(showTrouble);
    button.textContent = label;
  };
}
