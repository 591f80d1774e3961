// The controls. Each shows what the store has, and holds nothing of its own.

import { askedOf, labelOf, slotOf, slotsOf, textOf } from "../model/settings.js";
import { settingsOf } from "../model/state.js";
import { enter } from "../store/editing.js";
import { set, state } from "../store/store.js";
import { html, live, nothing } from "../vendor/lit.js";
import { targetOf, when } from "./parts.js";

/**
 * Each choice is a value and its words.
 * @type {(id: string, choices: string[][], value: string, change: (value: string) => unknown, more?: {disabled?:
 *   boolean, barred?: string[]}) => unknown}
 */
export function dropDown(id, choices, value, change, { disabled = false, barred = [] } = {}) {
  const all = choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];
  return html`<select
    id=${id}
    ?disabled=${disabled}
    @change=${(/** @type {Event} */ event) => change(targetOf(event).value)}
  >
    ${all.map(([each, words]) => html`<option value=${each} .selected=${live(each === value)} ?disabled=${barred.includes(each)}>${words}</option>`)}
  </select>`;
}

/**
 * Text counts once the field is left or Enter is pressed, and Esc takes it back. `key` names it while it is typed.
 * @type {(input: {id: string, key: string, text: string, take: (text: string) => unknown, name?: string, placeholder?:
 *   string, isNumber?: boolean, isFaulty?: boolean, disabled?: boolean, submits?: boolean}) => unknown}
 */
export function textInput({ id, key, text, take, name, placeholder = "", isNumber, isFaulty, disabled, submits }) {
  const isTyped = () => state.typing?.key === key;
  /** @param {Event} event */
  const finish = (event) => {
    if (!isTyped() && event.type !== "change") return;
    if (isTyped()) set({ typing: null });
    take(targetOf(event).value);
  };
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    if (event.key === "Enter" && !submits) event.preventDefault();
    if (event.key === "Enter") finish(event);
    if (event.key !== "Escape" || !isTyped()) return;
    event.stopPropagation();
    set({ typing: null });
  };
  return html`<input
    id=${id}
    name=${name ?? nothing}
    inputmode=${isNumber ? "decimal" : nothing}
    autocomplete="off"
    placeholder=${placeholder}
    ?disabled=${disabled}
    aria-invalid=${isFaulty ? "true" : nothing}
    .value=${live(isTyped() ? state.typing.text : text)}
    @input=${(/** @type {Event} */ event) => set({ typing: { key, text: targetOf(event).value } })}
    @change=${finish}
    @blur=${finish}
    @keydown=${press}
  />`;
}

/**
 * @typedef {{id?: string, label?: string, text?: string, placeholder?: string, disabled?: boolean, className?: string}}
 *   Look
 */

/** @type {(settings: Settings, slot: Slot, look?: Look) => unknown} */
export function slotView(settings, slot, look = {}) {
  const { line, faults } = askedOf(settings);
  const { kind, placeholder: own } = slot.field;
  const {
    id = slot.field.id,
    label = labelOf(slot, line),
    text = textOf(settings, slot),
    disabled = false,
    className = "",
  } = look;
  /** @param {string} typed */
  const take = (typed) => enter(slot, typed);
  if (kind.control === "tick") {
    const change = (/** @type {Event} */ event) => take(kind.show(targetOf(event).checked));
    return html`<label class="tick"
      ><input id=${id} type="checkbox" .checked=${live(Boolean(text))} @change=${change} /> ${label}</label
    >`;
  }
  const placeholder = look.placeholder ?? (typeof own === "function" ? own(line) : own);
  const fault = faults.get(slot.key);
  // In a draft Enter only enters, since a search would replace the plan.
  const input = {
    id,
    key: slot.key,
    text,
    take,
    name: slot.name,
    placeholder,
    disabled,
    isNumber: kind.control === "number",
    isFaulty: Boolean(fault),
    submits: !state.draft,
  };
  return html`<label class=${className}
    ><bdi>${label}</bdi>${kind.choices ? dropDown(id, kind.choices, text, take) : textInput(input)}
    ${when(fault, () => html`<small class="fault" role="alert">${fault}</small>`)}</label
  >`;
}

/** @type {(id: string, look?: Look) => unknown} */
export const fieldView = (id, look) => slotView(settingsOf(state) ?? NO_SETTINGS, slotOf(id), look);

/** @type {Settings} */
export const NO_SETTINGS = { said: { line: { tasks: [], rules: [] }, options: {} }, typed: {} };

/**
 * The slots of a field with names have the ids FIELD-0, FIELD-1 and so on.
 * @type {(settings: Settings, fields: Field[], task?: string) => unknown}
 */
export const fieldsView = (settings, fields, task) =>
  fields.map((field) =>
    slotsOf([field], askedOf(settings).named, task).map((slot, index) =>
      slotView(settings, slot, field.names && { id: `${field.id}-${index}` }),
    ),
  );
