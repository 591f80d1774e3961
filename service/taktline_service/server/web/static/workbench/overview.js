// The whole line in one strip, when it is too long for the chart. A press or a drag on it scrolls the chart.

import { byId } from "../dom.js";
import { chart } from "./view.js";

const canvas = byId("overview"), { scroller } = chart;
const colour = (name) => getComputedStyle(canvas).getPropertyValue(`--${name}`);
let frame = 0;

export function showOverview() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(draw);
}

function draw() {
  canvas.hidden = scroller.scrollWidth <= scroller.clientWidth + 1;
  if (canvas.hidden) return;
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio), height = (canvas.height = canvas.clientHeight * devicePixelRatio);
  const pen = canvas.getContext("2d"), across = width / scroller.scrollWidth, up = height / chart.top;
  const [plain, broken, marked, takt] = ["steel", "red", "amber", "ink"].map(colour);
  const holding = (selector) => new Set([...chart.row.querySelectorAll(selector)].map((part) => part.closest(".operator")));
  const faulty = holding(".broken, .operator.over"), found = holding(".found, .chosen");
  // All stations but the spare one are alike, and measuring each takes long.
  const [{ offsetWidth } = {}, second] = chart.stations, pitch = second?.offsetLeft ?? 0;
  for (const [index, { keys }] of chart.stations.entries()) {
    const offsetLeft = index * pitch, full = (offsetWidth * across) / keys.length;
    keys.map((key) => chart.columns.get(key)).forEach((column, side) => {
      pen.fillStyle = faulty.has(column) ? broken : found.has(column) ? marked : plain;
      pen.fillRect(offsetLeft * across + side * full, height - column.pace * up, full > 4 ? full - 1 : Math.ceil(full), height);
    });
  }
  pen.fillStyle = takt;
  pen.fillRect(0, height - chart.cycleTime * up, width, 1);
  const shown = [scroller.scrollLeft * across, 0, scroller.clientWidth * across, height];
  Object.assign(pen, { fillStyle: `${colour("blue")}22`, strokeStyle: colour("blue"), lineWidth: 2 * devicePixelRatio });
  pen.fillRect(...shown);
  pen.strokeRect(...shown);
}

canvas.onpointerdown = canvas.onpointermove = ({ type, buttons, offsetX, pointerId }) => {
  if (type === "pointerdown") canvas.setPointerCapture(pointerId);
  if (!buttons || !canvas.hasPointerCapture(pointerId)) return;
  scroller.scrollLeft = (offsetX / canvas.clientWidth) * scroller.scrollWidth - scroller.clientWidth / 2;
};
scroller.addEventListener("scroll", showOverview);
new ResizeObserver(showOverview).observe(scroller);
