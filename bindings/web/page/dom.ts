/** The page's elements. Whatever comes from a file is set as text. */

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

export function text(tag: keyof HTMLElementTagNameMap, content: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: content });
}

/** Four significant digits, but all of a whole part. */
export function short(number: number): string {
  const size = Math.abs(number);
  if (size >= 1e12 || (size < 1e-4 && size > 0)) return number.toExponential(2);
  return String(size >= 1000 ? Math.round(number) : Number(number.toPrecision(4)));
}
