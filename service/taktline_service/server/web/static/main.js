// Wires the page together. The address holds the open job, so it can be reloaded and bookmarked.

import { call, MOST_BYTES } from "./api.js";
import { byId, showStage, showTrouble } from "./dom.js";
import { closeJob, openJob } from "./job.js";
import { refreshJobs } from "./jobs.js";
import { setLine } from "./question.js";
import { chooseFile, startReading } from "./reading.js";

function followAddress() {
  const id = location.hash.slice(1);
  if (/^\w+$/.test(id)) {
    openJob(id);
  } else {
    closeJob();
    showStage(byId("question-fields").disabled ? "welcome" : "reading");
  }
  refreshJobs();
}

startReading((found, file) => {
  if (location.hash) {
    history.pushState(null, "", location.pathname);
    closeJob();
    refreshJobs();
  }
  setLine(found, file);
});

async function choose(file) {
  // A copy, since a browser refuses to read a file again once it has been saved anew.
  const content = file.size > MOST_BYTES ? file : await file.arrayBuffer();
  await chooseFile(new File([content], file.name));
}

byId("file").onchange = async ({ target }) => {
  if (target.files.length) await choose(target.files[0]).catch(showTrouble);
  target.value = ""; // The same file can then be chosen again, once it is corrected.
};

byId("example").onclick = async () => {
  try {
    const file = new File([await (await call("page/chassis.csv")).blob()], "chassis.csv");
    await chooseFile(Object.assign(file, { cycleTime: 60, timeUnit: "s" }));
  } catch (error) {
    showTrouble(error);
  }
};

for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") choose(event.dataTransfer.files[0]).catch(showTrouble);
  });
}

byId("forget-token").onclick = () => {
  sessionStorage.removeItem("token");
  location.replace(location.pathname);
};

addEventListener("hashchange", followAddress);
followAddress();
