// The script of the report: joins the keys and the controls to the viewer.
import type { PageData } from './data.ts';
import { byId } from './dom.ts';
import { Viewer } from './viewer.ts';

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

function keysOf(viewer: Viewer): Record<string, () => void> {
  const radix = byId<HTMLSelectElement>('radix');
  const move = (by: number): void =>
    viewer.trace.cycles > 0 ? viewer.toCycle(viewer.cycle + by) : viewer.toStep(viewer.step + by);
  const step = (by: 1 | -1): void =>
    viewer.trace.steps.length > 1 ? viewer.toStep(viewer.step + by) : viewer.selectNext(by);
  return {
    ArrowLeft: () => move(-1),
    ArrowRight: () => move(1),
    ArrowUp: () => step(-1),
    ArrowDown: () => step(1),
    Home: () => viewer.toStart(),
    End: () => viewer.toStep(Infinity),
    j: () => viewer.selectNext(1),
    k: () => viewer.selectNext(-1),
    '[': () => viewer.toChange(-1),
    ']': () => viewer.toChange(1),
    '+': () => viewer.zoom(1.5),
    '-': () => viewer.zoom(1 / 1.5),
    '/': () => byId('search').focus(),
    n: () => viewer.open(viewer.traceNumber + 1),
    t: switchTheme,
    r: () => {
      radix.selectedIndex = (radix.selectedIndex + 1) % radix.length;
      viewer.draw();
    },
  };
}

function connect(viewer: Viewer): void {
  const keys = keysOf(viewer);
  const buttons = { earlier: 'ArrowLeft', later: 'ArrowRight', back: 'ArrowUp', forth: 'ArrowDown', in: '+', out: '-' };
  for (const [id, key] of Object.entries(buttons)) byId(id).addEventListener('click', keys[key]);
  for (const id of ['search', 'radix']) byId(id).addEventListener('input', () => viewer.draw());
  byId('scrub').addEventListener('input', () => viewer.toCycle(byId<HTMLInputElement>('scrub').valueAsNumber));
  byId('cycle').addEventListener('change', () => viewer.toCycle(byId<HTMLInputElement>('cycle').valueAsNumber));
  for (const link of document.querySelectorAll<HTMLElement>('[data-trace]')) {
    link.addEventListener('click', () => {
      viewer.open(Number(link.dataset.trace));
      byId('viewer').scrollIntoView();
    });
  }
  window.addEventListener('resize', () => viewer.draw());
  document.addEventListener('keydown', (event) => {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    const isTyping = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
    if (isTyping && (key === 'Escape' || key === 'Enter')) byId('waves').focus();
    if (isTyping || ctrlKey || metaKey || altKey || !Object.hasOwn(keys, key)) return;
    event.preventDefault();
    keys[key]();
  });
  viewer.open(0);
}

const data: PageData = JSON.parse(byId('data').textContent ?? '');
byId('theme').addEventListener('click', switchTheme);
if (data.traces.length > 0) connect(new Viewer(data));
