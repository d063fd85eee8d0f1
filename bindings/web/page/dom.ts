/** The page's elements. Whatever comes from a file is set as text. */

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

export const input = (id: string): HTMLInputElement => element(id, HTMLInputElement);
export const select = (id: string): HTMLSelectElement => element(id, HTMLSelectElement);

export function text(tag: keyof HTMLElementTagNameMap, content: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: content });
}
