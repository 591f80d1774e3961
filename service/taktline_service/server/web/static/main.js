// Wires the page together. The address holds the open job or scenario, so it can be reloaded and bookmarked.

import { call, MOST_BYTES } from "./api.js";
import { byId, showTrouble } from "./dom.js";
import { followAddress, go } from "./opening.js";
import { setLine } from "./question.js";
import { chooseFile, startReading } from "./reading.js";
import { forgetUnsaved } from "./workbench/unsaved.js";
import "./workbench/workbench.js";

startReading((found, file) => {
  if (location.hash) go("");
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
  forgetUnsaved();
  sessionStorage.removeItem("token");
  location.replace(location.pathname);
};

addEventListener("hashchange", () => followAddress());
followAddress();
