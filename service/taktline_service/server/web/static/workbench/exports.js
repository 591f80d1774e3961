// Downloads the open draft's plan.

import { call, send } from "../api.js";
import { byId, download, showTrouble } from "../dom.js";
import { draft, isAsSolved } from "./draft.js";
import { hasLocks } from "./locks.js";
import { scenarioOf } from "./saving.js";
import { hasPlan } from "./verdict.js";

// A job's own files have its proofs, but would pass its locks off as the line's rules.
const isJobsOwn = () => isAsSolved() && Boolean(draft.source.job.result) && !(hasLocks(draft.source.opened.locks) && draft.source.job.result.plan);

export function showExports() {
  byId("exports").hidden = draft.searching || !(hasPlan(draft) || isJobsOwn());
  for (const button of byId("exports").querySelectorAll(".of-plan")) button.hidden = !hasPlan(draft);
}

// A plain link could not send the token.
async function fetchFile(kind) {
  const { job, address, scenario } = draft.source, name = address === job?.id ? "" : scenario?.name;
  const response = await (isJobsOwn() ? call(`v1/jobs/${job.id}/${kind}`) : send("POST", `v1/${kind}`, await scenarioOf(draft, name)));
  download(await response.blob(), decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]));
}

for (const button of byId("exports").querySelectorAll("button")) {
  button.onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    await fetchFile(button.value || button.id).catch(showTrouble);
    button.ariaBusy = null;
  };
}
