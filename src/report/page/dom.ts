/// <reference lib="dom" />
// Building elements. Text only ever becomes a text node, so no name can become markup.

export const ROW_HEIGHT = 22;

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function shape(tag: string, attributes: Record<string, string | number>, text: string = ''): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/** A list of any length, of which only the rows in view exist. */
export class Rows {
  private readonly box: HTMLElement;
  private readonly sheet = element('div', 'sheet');
  private count = 0;
  private row: (position: number) => HTMLElement = () => element('div', '');

  constructor(box: HTMLElement, onClick?: (position: number, event: MouseEvent) => void) {
    this.box = box;
    box.append(this.sheet);
    box.addEventListener('scroll', () => this.draw());
    this.sheet.addEventListener('click', (event) => {
      const position = Math.floor((event.clientY - this.sheet.getBoundingClientRect().top) / ROW_HEIGHT);
      if (position < this.count) onClick?.(position, event);
    });
  }

  /** Scrolls to `focus` if it is out of view. */
  show(count: number, row: (position: number) => HTMLElement, focus?: number): void {
    const { box } = this;
    this.count = count;
    this.row = row;
    this.sheet.style.height = `${count * ROW_HEIGHT}px`;
    const top = (focus ?? 0) * ROW_HEIGHT;
    const isInView = top >= box.scrollTop && top + ROW_HEIGHT <= box.scrollTop + box.clientHeight;
    if (focus !== undefined && !isInView) box.scrollTop = top - box.clientHeight / 2;
    this.draw();
  }

  private draw(): void {
    const first = Math.floor(this.box.scrollTop / ROW_HEIGHT);
    const length = Math.min(this.count - first, Math.ceil(this.box.clientHeight / ROW_HEIGHT) + 1);
    this.sheet.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.sheet.replaceChildren(...Array.from({ length }, (_, offset) => this.row(first + offset)));
  }
}
