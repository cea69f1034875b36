// Names the signals behind a register that firmware polls. The driver knows only an address, so each bit of the last
// read is followed back through the multiplexers as they stood in the replayed run, to a signal of the design.
import type { Evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { statesByVariable } from '../system/slice.ts';
import type { State, System } from '../system.ts';
import type { Failure } from '../trace.ts';

/** A term of the design, as it was in some cycle. */
interface Sample {
  term: Term;
  /** That cycle, and a few before it. */
  cycles: Evaluator[];
}

/** Read data may pass through a register on its way to the bus, and wait there. */
const CYCLES_KEPT = 8;

export class Awaited {
  private readonly states: Map<Term, State>;
  private readonly names = new Map<Term, string>();
  private past: Evaluator[] = [];
  private sample?: Sample;
  /** By offset: what each field of the design's struct holds. */
  private readonly fields = new Map<bigint, Sample>();
  private loaded: Sample[] = [];
  private last?: { data: Sample; low: number; bits: number; name: string };

  constructor(system: System) {
    this.states = statesByVariable(system);
    const nearest = system.signals.toSorted((a, b) => b.name.split('.').length - a.name.split('.').length);
    for (const { name, value } of nearest) this.names.set(value, name);
  }

  cycleEnds(now: Evaluator): void {
    this.past = [now, ...this.past.slice(0, CYCLES_KEPT)];
  }

  sampled(term: Term, now: Evaluator): void {
    this.sample = { term, cycles: [now, ...this.past] };
  }

  /** A refresh stores each field right after it has sampled it. */
  refreshed(offset: bigint): void {
    if (this.sample) this.fields.set(offset, this.sample);
    this.sample = undefined;
  }

  load(offset: bigint): void {
    const field = this.fields.get(offset);
    const isFlag = field?.term.op === 'zext' && field.term.args[0].width === 1;
    if (field && !isFlag) this.loaded.push(field);
  }

  /** The data is the last field that the bus function loaded and that held the value. */
  read(name: string, address: bigint, value: bigint, bits: number): void {
    const lowOf = ({ term }: Sample): number => 8 * Number(address % BigInt(term.width / 8));
    const holds = (field: Sample): boolean =>
      lowOf(field) + bits <= field.term.width &&
      BigInt.asUintN(bits, (field.cycles[0](field.term) as bigint) >> BigInt(lowOf(field))) === value;
    const data = this.loaded.findLast(holds);
    this.last = data && { data, low: lowOf(data), bits, name };
    this.loaded = [];
  }

  /** One entry for each signal in the register that was read last. */
  operands(): Failure['operands'] {
    if (!this.last) return [];
    const { data, low, bits, name } = this.last;
    const found = new Map<string, Failure['operands'][number]>();
    for (let bit = 0; bit < bits; bit++) {
      const source = this.sourceOf(data, low + bit);
      if (!source) continue;
      const { term, cycles } = source;
      const signal = this.names.get(term) ?? `!${this.names.get(term.args[0])}`;
      const text = `${name}, ${term.width > 1 ? 'from ' : ''}bit ${bit}: ${signal}`;
      if (!found.has(signal)) found.set(signal, { text, value: `${cycles[0](term)}`, width: term.width });
    }
    return [...found.values()];
  }

  private sourceOf(data: Sample, position: number): Sample | undefined {
    const port = data.term.op === 'zext' ? data.term.args[0] : data.term;
    let [term, bit, age] = [data.term, position, 0];
    while (age < data.cycles.length) {
      const { op, args, width } = term;
      const named = this.names.has(term) || (op === 'not' && this.names.has(args[0]));
      if (op === 'const' || (op === 'zext' && bit >= args[0].width)) return undefined;
      if (term === port && this.states.has(term)) [term, age] = [(this.states.get(term) as State).next, age + 1];
      else if (named && (width === 1 || op === 'var')) return { term, cycles: data.cycles.slice(age) };
      else if (op === 'ite') term = args[data.cycles[age](args[0]) ? 1 : 2];
      else if (op === 'concat') [term, bit] = bit < args[1].width ? [args[1], bit] : [args[0], bit - args[1].width];
      else if (op === 'zext' || op === 'extract') [term, bit] = [args[0], bit + (op === 'extract' ? term.low : 0)];
      else return named && term !== port ? { term, cycles: data.cycles.slice(age) } : undefined;
    }
    return undefined;
  }
}
