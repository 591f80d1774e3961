// Builds elements. Text is only ever added as text, so nothing in a file can become markup.

export const byId = (id) => document.getElementById(id);
export const numberIn = (id) => (byId(id).value === "" ? undefined : byId(id).valueAsNumber);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Unlike `replaceChildren`, it leaves those that stay where they are, with their focus and layout.
export function setChildren(holder, children) {
  const wanted = new Set(children);
  for (const child of [...holder.children]) if (!wanted.has(child)) child.remove();
  let next = holder.firstElementChild;
  for (const child of children) {
    if (child === next) next = next.nextElementSibling;
    else holder.insertBefore(child, next);
  }
}

export const count = (number, noun) => `${Number(number).toLocaleString("en")} ${noun}${number == 1 ? "" : "s"}`;
export const percent = (share) => `${(100 * share).toFixed(1)}%`;
// To about four digits, which is what fits on a chart.
export const rounded = (time) => `${time >= 1000 ? Math.round(time) : Number(time.toPrecision(time >= 100 ? 4 : 3))}`;
export const moment = (time) => new Date(time).toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });

// Screen readers say a live region again on every write.
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

export function download(content, name) {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function table(title, header, rows, total = rows.length) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell instanceof Node ? cell : element("bdi", {}, cell))));
  const grid = element("table", { ariaLabel: title },
    element("thead", {}, row("th", header)),
    element("tbody", {}, ...rows.map((cells) => row("td", cells))));
  const heading = total > rows.length ? `${title}: the first ${rows.length} of ${total.toLocaleString("en")}` : title;
  return element("div", {}, element("h3", {}, heading), element("div", { className: "scroll", tabIndex: 0 }, grid));
}

// The server has escaped the charts' text. Figures are kept, and with them their focus and scrolling.
export function showCharts(holder, charts) {
  while (holder.children.length > charts.length) holder.lastChild.remove();
  charts.forEach((svg, index) => {
    const figure = holder.children[index] ?? holder.appendChild(element("figure", { className: "scroll", tabIndex: 0 }));
    if (figure.drawn === svg) return;
    figure.drawn = svg;
    figure.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  });
}

// `problems` are texts, or an error.
export function showProblems(id, problems) {
  const texts = Array.isArray(problems) ? problems : problems.problems ?? [problems.message];
  byId(id).replaceChildren(...texts.map((text) => {
    const [, place = "", rest] = text.match(/^((?:[^:]*, )?row \d+(?:, column [A-Z]+)?:)?(.*)$/s);
    return element("p", {}, element("b", {}, place), rest);
  }));
}

export function showStage(chosen) {
  for (const id of ["welcome", "reading", "job"]) byId(id).hidden = id !== chosen;
  showProblems("trouble", []);
}

export function showTrouble(error) {
  if (error.name !== "AbortError") showProblems("trouble", error);
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
