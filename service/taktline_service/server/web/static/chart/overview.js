// The whole line in one strip, when it is too long for the chart. A press or a drag on it scrolls the chart.

export class Overview {
  canvas = Object.assign(document.createElement("canvas"), {
    id: "overview",
    role: "img",
    ariaLabel: "The whole line",
    hidden: true,
  });
  #frame = 0;

  /** @param {import("./chart.js").Chart} chart */
  constructor(chart) {
    const { canvas } = this;
    const { scroller } = chart;
    this.chart = chart;
    /** @param {PointerEvent} event */
    const scroll = ({ type, buttons, offsetX, pointerId }) => {
      if (type === "pointerdown") canvas.setPointerCapture(pointerId);
      if (!buttons || !canvas.hasPointerCapture(pointerId)) return;
      scroller.scrollLeft = (offsetX / canvas.clientWidth) * scroller.scrollWidth - scroller.clientWidth / 2;
    };
    Object.assign(canvas, { onpointerdown: scroll, onpointermove: scroll });
    scroller.addEventListener("scroll", () => this.show());
    new ResizeObserver(() => this.show()).observe(scroller);
  }

  show() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const { canvas, chart } = this;
    const { scroller } = chart;
    canvas.hidden = scroller.scrollWidth <= scroller.clientWidth + 1;
    if (canvas.hidden) return;
    const { width, height } = Object.assign(canvas, {
      width: canvas.clientWidth * devicePixelRatio,
      height: canvas.clientHeight * devicePixelRatio,
    });
    const pen = canvas.getContext("2d");
    const across = width / scroller.scrollWidth;
    const up = height / chart.top;
    const [plain, broken, marked, takt, blue] = ["steel", "red", "amber", "ink", "blue"].map((name) =>
      getComputedStyle(canvas).getPropertyValue(`--${name}`),
    );
    /** @param {string} selector */
    const holding = (selector) =>
      new Set([...chart.row.querySelectorAll(selector)].map((part) => part.closest(".operator")));
    const faulty = holding(".broken, .operator.over");
    const found = holding(".found, .chosen");
    // Stations with as many operators are alike, and measuring each takes long.
    const widths = new Map();
    const gap = Number.parseFloat(getComputedStyle(chart.row).columnGap);
    let left = 0;
    for (const station of chart.stations) {
      const { length } = station.columns;
      if (!widths.has(length)) widths.set(length, station.offsetWidth);
      const full = (widths.get(length) * across) / length;
      for (const [index, column] of station.columns.entries()) {
        pen.fillStyle = faulty.has(column) ? broken : found.has(column) ? marked : plain;
        pen.fillRect(
          left * across + index * full,
          height - column.pace * up,
          full > 4 ? full - 1 : Math.ceil(full),
          height,
        );
      }
      left += widths.get(length) + gap;
    }
    pen.fillStyle = takt;
    pen.fillRect(0, height - chart.cycleTime * up, width, 1);
    Object.assign(pen, { fillStyle: `${blue}22`, strokeStyle: blue, lineWidth: 2 * devicePixelRatio });
    pen.rect(scroller.scrollLeft * across, 0, scroller.clientWidth * across, height);
    pen.fill();
    pen.stroke();
  }
}
