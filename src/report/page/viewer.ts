// One trace, and the reader's position in it. The cycle and the step of the program move together.
import type { PageData, PageTrace, PageWave, Place } from './data.ts';
import { byId, element, Rows } from './dom.ts';
import { linesOf, sourceRow, type Token, valuesIn, wavesByName } from './source.ts';
import { changeAt, lastAtMost, textAt } from './values.ts';
import { LABELS, ruler, type Window, waveRow } from './waves.ts';

/** Pixels a cycle. */
const SCALE = { least: 2, usual: 28, most: 240 };

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

export class Viewer {
  traceNumber = 0;
  cycle = 0;
  step = 0;
  private readonly data: PageData;
  private readonly lines = new Map<number, Token[][]>();
  private readonly waveRows = new Rows(byId('waves'), (position, event) => this.pick(position, event));
  private readonly sourceRows = new Rows(byId('source'));
  private readonly stepRows = new Rows(byId('steps'), (position) => this.toStep(position));
  private first = 0;
  private scale = SCALE.usual;
  private selected?: PageWave;
  private place?: Place;

  constructor(data: PageData) {
    this.data = data;
  }

  get trace(): PageTrace {
    return this.data.traces[this.traceNumber];
  }

  open(number: number): void {
    this.traceNumber = number % this.data.traces.length;
    const { title, summary, cycles, steps, waves } = this.trace;
    byId('title').textContent = title;
    byId('failure').replaceChildren(...summary.map((part) => element('code', '', part)));
    byId('viewer').classList.toggle('timeless', cycles === 0);
    byId('viewer').classList.toggle('stepless', steps.length === 1);
    for (const id of ['cycle', 'scrub']) byId<HTMLInputElement>(id).max = String(cycles - 1);
    this.selected = undefined;
    this.place = waves.find(({ place }) => place)?.place;
    this.scale = clamp(Math.floor(this.room() / cycles), SCALE.usual, SCALE.most / 2);
    this.toStep(steps.length - 1);
  }

  /** The program goes to the last thing that it did by then. */
  toCycle(wanted: number): void {
    const { cycles, steps } = this.trace;
    this.cycle = clamp(Math.floor(wanted) || 0, 0, cycles - 1);
    this.step = lastAtMost(steps.length, (k) => steps[k].cycle ?? 0, this.cycle);
    if (steps.length > 1) this.place = steps[this.step].place ?? this.place;
    this.draw();
  }

  toStep(wanted: number): void {
    const { steps } = this.trace;
    this.step = clamp(wanted, 0, steps.length - 1);
    this.cycle = steps[this.step].cycle ?? 0;
    this.place = steps[this.step].place ?? this.place;
    this.draw();
  }

  toStart(): void {
    if (this.trace.steps.length > 1) this.toStep(0);
    else this.toCycle(0);
  }

  toChange(direction: 1 | -1): void {
    const wave = this.selected ?? this.shownWaves()[0];
    if (!wave) return;
    const change = changeAt(wave, this.cycle);
    const isWithin = direction < 0 && wave.starts[change] < this.cycle;
    this.toCycle(wave.starts[isWithin ? change : change + direction] ?? this.cycle);
  }

  selectNext(direction: 1 | -1): void {
    const waves = this.shownWaves();
    this.select(waves[clamp(waves.indexOf(this.selected as PageWave) + direction, 0, waves.length - 1)]);
  }

  zoom(factor: number): void {
    this.scale = clamp(this.scale * factor, SCALE.least, SCALE.most);
    this.draw();
  }

  draw(): void {
    const { cycles, steps } = this.trace;
    const radix = Number(byId<HTMLSelectElement>('radix').value);
    for (const id of ['cycle', 'scrub']) byId<HTMLInputElement>(id).value = String(this.cycle);
    byId('position').textContent = [
      ...(cycles > 0 ? [`cycle ${this.cycle} of 0 to ${cycles - 1}`] : []),
      ...(steps.length > 1 ? [`step ${this.step + 1} of ${steps.length}`] : []),
    ].join(', ');
    this.drawSource(radix);
    this.drawWaves(radix);
    this.stepRows.show(steps.length, (position) => this.stepRow(position), this.step);
  }

  private room(): number {
    return Math.max(SCALE.usual, byId('waves').clientWidth - LABELS - 8);
  }

  private shownWaves(): PageWave[] {
    const words = byId<HTMLInputElement>('search').value.toLowerCase().split(/\s+/);
    return this.trace.waves.filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)));
  }

  private select(wave: PageWave | undefined): void {
    this.selected = wave;
    this.place = wave?.place ?? this.place;
    this.draw();
  }

  private pick(position: number, { clientX }: MouseEvent): void {
    const x = clientX - byId('waves').getBoundingClientRect().left - LABELS;
    if (x >= 0) this.toCycle(this.first + x / this.scale);
    else this.select(this.shownWaves()[position]);
  }

  private drawWaves(radix: number): void {
    const { trace, scale, cycle, selected } = this;
    const count = Math.max(1, Math.floor(this.room() / scale));
    this.first = clamp(clamp(this.first, cycle - count + 1, cycle), 0, Math.max(0, trace.cycles - count));
    const window: Window = { trace, first: this.first, count, scale, cycle, radix };
    const waves = this.shownWaves();
    const focus = waves.indexOf(selected as PageWave);
    byId('ruler').replaceChildren(ruler(window));
    this.waveRows.show(waves.length, (k) => waveRow(waves[k], window, k === focus), focus < 0 ? undefined : focus);
  }

  private drawSource(radix: number): void {
    const { place, trace } = this;
    byId('code').hidden = !place;
    if (!place) return;
    const { name, text } = this.data.files[place.file];
    const lines = this.lines.get(place.file) ?? linesOf(text);
    this.lines.set(place.file, lines);
    const waves = wavesByName(trace.waves, place.file);
    const [step, end] = [trace.steps[this.step], trace.steps[trace.steps.length - 1]];
    const row = (position: number): HTMLElement => {
      const isHere = (other?: Place): boolean => other?.file === place.file && other.line === position + 1;
      const values = valuesIn(lines[position], waves, (wave) => textAt(wave, this.cycle, radix));
      const state = `${isHere(place) ? 'current' : ''} ${isHere(end.place) ? end.kind : ''}`;
      return sourceRow(position + 1, lines[position], step !== end && isHere(step.place) ? step.text : values, state);
    };
    byId('file').textContent = `${name}:${place.line}`;
    this.sourceRows.show(lines.length, row, place.line - 1);
  }

  private stepRow(position: number): HTMLElement {
    const { kind, text, cycle, place } = this.trace.steps[position];
    const where = [...(place ? [`line ${place.line}`] : []), ...(cycle === undefined ? [] : [`cycle ${cycle}`])];
    const state = `row ${kind}${position === this.step ? ' current' : ''}`;
    return element(
      'div',
      state,
      element('span', 'gutter', String(position + 1)),
      element('span', 'code', text),
      element('span', 'note', where.join(', ')),
    );
  }
}
