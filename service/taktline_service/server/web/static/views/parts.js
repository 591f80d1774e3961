// Small pieces that many views use. Templates add text only as text, so nothing in a file can become markup.

import { guard, html, nothing } from "../vendor/lit.js";

const MOST_ROWS = 200;

/** @type {(condition: unknown, view: () => unknown) => unknown} */
export const when = (condition, view) => (condition ? view() : nothing);

/** @type {(table: Table, most?: number) => unknown} */
export function table({ title, header, rows, total = rows.length }, most = MOST_ROWS) {
  const shown = rows.slice(0, most);
  return html`<div>
    <h3>${total > shown.length ? `${title}: the first ${shown.length} of ${total.toLocaleString("en")}` : title}</h3>
    <div class="scroll" tabindex="0">
      <table aria-label=${title}>
        <thead>
          <tr>
            ${header.map((cell) => html`<th><bdi>${cell}</bdi></th>`)}
          </tr>
        </thead>
        <tbody>
          ${shown.map(
            (cells) =>
              html`<tr>
                ${cells.map((cell) => html`<td><bdi>${cell}</bdi></td> `)}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
  </div>`;
}

/** The server has escaped the charts' text. @type {(svg: string) => unknown} */
export const figure = (svg) =>
  html`<figure class="scroll" tabindex="0">
    ${guard([svg], () => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement)}
  </figure>`;

/** @param {File} file */
export function download(file) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Brings a control into sight, wherever it is folded away. @param {string} id */
export function reveal(id) {
  const control = document.getElementById(id);
  control?.closest("details")?.setAttribute("open", "");
  control?.scrollIntoView({ block: "center" });
  control?.focus({ preventScroll: true });
}

/** @type {(action: () => unknown) => (event: Event) => void} */
export const onSubmit = (action) => (event) => {
  event.preventDefault();
  action();
};

/** @type {(event: Event) => HTMLInputElement} */
export const targetOf = (event) => /** @type {HTMLInputElement} */ (event.target);

/**
 * The input is emptied, so that the same file can be chosen again once it is corrected.
 * @type {(id: string, label: string, take: (file: File) => unknown) => unknown}
 */
export function fileButton(id, label, take) {
  /** @param {Event} event */
  const change = async (event) => {
    const input = targetOf(event);
    if (input.files.length) await take(input.files[0]);
    input.value = "";
  };
  return html`<input id=${id} type="file" class="unseen" @change=${change} /><label for=${id} class="button"
      >${label}</label
    >`;
}
