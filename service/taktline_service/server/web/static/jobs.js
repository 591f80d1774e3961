// The list of the caller's jobs.

import { call, json } from "./api.js";
import { byId, count, element, moment, showTrouble } from "./dom.js";

const PAGE = 8;
const STATES = { queued: "Waiting", running: "Searching", succeeded: "Done", failed: "Failed", cancelled: "Stopped" };
let wanted = PAGE, latest = 0, timer = null, listed = [];

const nameOf = (job) => job.lineName || "Unnamed line";
export const listedJobs = () => listed.map((job) =>
  ({ job, title: `${nameOf(job)}, ${count(job.result?.stationCount ?? 0, "station")}, ${moment(job.createTime)}` }));

export function stateOf(job) {
  const state = job.state.replace("JOB_STATE_", "").toLowerCase();
  return { className: `state ${state}`, textContent: STATES[state] };
}

export const lackOf = ({ state, unknownFeatures: names }) => names?.length &&
  `${state === "JOB_STATE_QUEUED" ? "Waits for" : "Needs"} a newer server, which knows ${names.join(", ")}`;

export async function refreshJobs() {
  const turn = ++latest, jobs = [];
  clearTimeout(timer);
  let pageToken = "";
  try {
    do {
      const page = await json(`v1/jobs?${new URLSearchParams({ pageSize: wanted - jobs.length, pageToken })}`);
      jobs.push(...page.jobs);
      pageToken = page.nextPageToken;
    } while (pageToken && jobs.length < wanted);
  } catch (error) {
    if (!error.passing) return showTrouble(error);
    if (turn === latest) timer = setTimeout(refreshJobs, 3000);
    if (!byId("jobs").children.length) byId("no-jobs").textContent = error.message;
    return;
  }
  if (turn !== latest) return;
  listed = jobs;
  const focused = byId("jobs").contains(document.activeElement) && document.activeElement.id;
  byId("jobs").replaceChildren(...jobs.map(entry));
  if (focused) byId(focused)?.focus({ preventScroll: true });
  byId("no-jobs").textContent = jobs.length ? "A job goes on if you close this page." : "None yet.";
  byId("more-jobs").hidden = !pageToken;
  if (jobs.some((job) => !job.endTime)) timer = setTimeout(refreshJobs, 3000);
}

function entry(job) {
  const { id, result } = job, name = nameOf(job), when = moment(job.createTime);
  const isOpen = location.hash === `#${id}`;
  const none = result?.status === "STATUS_INFEASIBLE" ? "No plan exists" : "No plan found";
  const size = result?.stationCount ? `${count(result.stationCount, "station")} at ${result.cycleTime}` : job.endTime && none;
  // This list is refreshed less often than the open job's plan, and would contradict it.
  const outcome = (job.endTime || !isOpen) && size;
  const link = element("a", { id: `open-${id}`, href: `#${id}`, ariaCurrent: String(isOpen) },
    element("b", {}, name),
    element("span", stateOf(job)),
    element("span", { className: "note" }, [lackOf(job), outcome, when].filter(Boolean).join(" · ")));
  const label = `Delete the job for ${name} of ${when}`;
  const onclick = () => confirm(`${label}?`) && remove(id).catch(showTrouble);
  return element("li", {}, link, element("button", { id: `delete-${id}`, className: "quiet", ariaLabel: label, title: label, onclick }, "×"));
}

async function remove(id) {
  if (location.hash === `#${id}`) location.hash = "";
  await call(`v1/jobs/${id}`, { method: "DELETE" });
  await refreshJobs();
}

byId("more-jobs").onclick = () => {
  wanted += 3 * PAGE;
  refreshJobs();
};
