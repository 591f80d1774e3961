// Builds the chart's elements. It has too many for templates, and changes only those that an edit touches.

/** @type {(tag: string, properties?: object, ...children: (Node | string)[]) => Part} */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Unlike `replaceChildren`, it leaves those that stay where they are, with their focus and layout.
 * @type {(holder: Element, children: Element[]) => void}
 */
export function setChildren(holder, children) {
  const wanted = new Set(children);
  for (const child of [...holder.children]) if (!wanted.has(child)) child.remove();
  let next = holder.firstElementChild;
  for (const child of children) {
    if (child === next) next = next.nextElementSibling;
    else holder.insertBefore(child, next);
  }
}
