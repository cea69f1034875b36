// Draws the cycles that are in view of one signal, and the ruler above the signals.
import type { PageTrace, PageWave } from './data.ts';
import { element, ROW_HEIGHT, shape } from './dom.ts';
import { changeAt, textAt, valueText } from './values.ts';

/** The width of the names and values on the left, in pixels. */
export const LABELS = 250;

const [HIGH, MIDDLE, LOW] = [4.5, ROW_HEIGHT / 2, ROW_HEIGHT - 4.5];
const CHARACTER = 7;

export interface Window {
  trace: PageTrace;
  first: number;
  /** How many cycles fit, and the width of each in pixels. */
  count: number;
  scale: number;
  cycle: number;
  radix: number;
}

function canvas({ trace, first, count, scale, cycle }: Window): SVGElement {
  const svg = shape('svg', { width: count * scale, height: ROW_HEIGHT, 'aria-hidden': 'true' });
  const band = (name: string, from: number, to: number): void => {
    const [left, right] = [Math.max(from, first), Math.min(to, first + count)];
    if (left < right)
      svg.append(
        shape('rect', { class: name, x: (left - first) * scale, width: (right - left) * scale, height: ROW_HEIGHT }),
      );
  };
  band(trace.steps.at(-1)?.kind ?? '', trace.loopStart ?? trace.cycles - 1, trace.cycles);
  band('cursor', cycle, cycle + 1);
  return svg;
}

export function ruler(window: Window): HTMLElement {
  const { trace, first, count, scale } = window;
  const svg = canvas(window);
  const room = CHARACTER * (String(trace.cycles).length + 1);
  const every = [1, 2, 5, 10, 20, 50, 100].find((cycles) => cycles * scale >= room) ?? 200;
  for (let cycle = Math.ceil(first / every) * every; cycle < Math.min(first + count, trace.cycles); cycle += every) {
    svg.append(shape('text', { x: (cycle - first + 0.5) * scale, y: MIDDLE }, String(cycle)));
  }
  return element('div', 'row caption', element('span', 'name', 'Signal'), element('span', 'value', 'Value'), svg);
}

export function waveRow(wave: PageWave, window: Window, isSelected: boolean): HTMLElement {
  const { trace, first, count, scale, cycle, radix } = window;
  const svg = canvas(window);
  const end = Math.min(first + count, trace.cycles);
  const outline: string[] = [];
  for (let k = changeAt(wave, first); k < wave.starts.length && wave.starts[k] < end; k++) {
    const left = (Math.max(wave.starts[k], first) - first) * scale;
    const right = (Math.min(wave.starts[k + 1] ?? end, end) - first) * scale;
    const value = wave.values[k];
    if (value === null)
      svg.append(shape('rect', { class: 'any', x: left, y: MIDDLE - 3, width: right - left, height: 6, rx: 3 }));
    else if (wave.width === 1) outline.push(level(left, right, value === '1', left > 0 && wave.values[k - 1] !== null));
    else {
      outline.push(lozenge(left, right));
      const label = fitted(valueText(wave, value, radix), right - left);
      if (label) svg.append(shape('text', { x: (left + right) / 2, y: MIDDLE }, label));
    }
  }
  svg.append(shape('path', { d: outline.join(''), class: wave.width === 1 ? 'bit' : 'word' }));
  const name = element('span', 'name', wave.name);
  const value = element('span', 'value', textAt(wave, cycle, radix));
  name.title = `${wave.name}: ${wave.width}-bit ${wave.role}`;
  value.title = value.textContent ?? '';
  const importance = wave.isCause ? 'cause' : wave.relevant ? 'relevant' : 'aside';
  return element('div', `row ${importance}${isSelected ? ' selected' : ''}`, name, value, svg);
}

function level(left: number, right: number, isHigh: boolean, followsOther: boolean): string {
  return `${followsOther ? 'V' : `M${left} `}${isHigh ? HIGH : LOW}H${right}`;
}

function lozenge(left: number, right: number): string {
  const slope = Math.min(3, (right - left) / 2);
  return `M${left} ${MIDDLE}L${left + slope} ${HIGH - 1}H${right - slope}L${right} ${MIDDLE}L${right - slope} ${LOW + 1}H${left + slope}Z`;
}

function fitted(text: string, pixels: number): string {
  const room = Math.floor((pixels - 6) / CHARACTER);
  return text.length <= room ? text : room >= 3 ? `…${text.slice(1 - room)}` : '';
}
