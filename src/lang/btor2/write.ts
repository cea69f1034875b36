// A System as BTOR2.
import { inputError } from '../../base/diagnostic.ts';
import { uniqueNames } from '../../model/system/names.ts';
import { withConstantInit } from '../../model/system/transform.ts';
import type { State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Op, Sort, Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

const KEYWORDS: Partial<Record<Op, string>> = {
  shl: 'sll',
  lshr: 'srl',
  ashr: 'sra',
  extract: 'slice',
  zext: 'uext',
  select: 'read',
  store: 'write',
};

/** BTOR2 has no operator that copies cells, so a copy becomes at most this many writes. */
const LONGEST_COPY = 4096;

const symbol = (name: string): string => name.replace(/[\s;\p{Cc}]/gu, '_');

export function writeBtor2(given: System): string {
  // Readers want an initial value before its state, and refuse one that reads an input.
  const system = withConstantInit(given);
  const writer = new Writer();
  const unique = uniqueNames();
  for (const input of system.inputs) writer.declare('input', input, unique(symbol(input.name)));
  for (const state of system.states) writer.state(state, unique(symbol(state.variable.name)));
  for (const { variable, next } of system.states) {
    writer.add('next', writer.sort(variable), writer.node(variable), writer.node(next));
  }
  for (const { name, value, role } of system.signals) {
    if (role === 'output') writer.add('output', writer.node(value), unique(symbol(name)));
  }
  for (const { holds, name } of system.constraints) writer.add('constraint', writer.node(holds), unique(symbol(name)));
  for (const term of system.fairness) writer.add('fair', writer.node(term));
  for (const goal of system.goals) {
    const name = unique(symbol(goal.property.name));
    if (goal.kind === 'safety') writer.add('bad', writer.node(goal.bad), name);
    else {
      const conditions = (goal.justice.length > 0 ? goal.justice : [t.TRUE]).map((term) => writer.node(term));
      writer.add('justice', conditions.length, conditions.join(' '), name);
    }
  }
  return writer.lines.map((line) => `${line}\n`).join('');
}

class Writer {
  readonly lines: string[] = [];
  private readonly sorts = new Map<string, number>();
  private readonly ids = new Map<Term, number>();
  private readonly seen = new Set<Term>();

  /** Returns the id of the new line. */
  add(...words: (string | number)[]): number {
    return this.lines.push(`${this.lines.length + 1} ${words.join(' ')}`);
  }

  sort({ width, indexWidth }: Sort): number {
    const vector = (bits: number): number => this.sort({ width: bits, indexWidth: 0 });
    const text = indexWidth ? `array ${vector(indexWidth)} ${vector(width)}` : `bitvec ${width}`;
    if (!this.sorts.has(text)) this.sorts.set(text, this.add('sort', text));
    return this.sorts.get(text) as number;
  }

  declare(keyword: 'input' | 'state', variable: Term, name: string): void {
    this.seen.add(variable);
    this.ids.set(variable, this.add(keyword, this.sort(variable), name));
  }

  state({ variable, init }: State, name: string): void {
    const value = init && this.node(init.op === 'fill' ? init.args[0] : init);
    this.declare('state', variable, name);
    if (value) this.add('init', this.sort(variable), this.node(variable), value);
  }

  node(root: Term): number {
    for (const term of postOrder([root], this.seen)) this.ids.set(term, this.define(term));
    return this.ids.get(root) as number;
  }

  private define(term: Term): number {
    const { op, width, low } = term;
    const sort = this.sort(term);
    const args = term.args.map((arg) => this.ids.get(arg) as number);
    if (op === 'const') return this.add('const', sort, term.value.toString(2).padStart(width, '0'));
    if (op === 'fill') return this.constantArray(term);
    if (op === 'copy') return this.copy(term);
    if (op === 'extract') args.push(low + width - 1, low);
    if (op === 'zext' || op === 'sext') args.push(width - term.args[0].width);
    return this.add(KEYWORDS[op] ?? op, sort, ...args);
  }

  /** Only `init` can fill an array, so a constant one is a state that never changes. */
  private constantArray(term: Term): number {
    const [value] = term.args;
    const sort = this.sort(term);
    const filler = this.node(value.op === 'const' ? value : t.zero(value.width));
    let array = this.add('state', sort);
    this.add('init', sort, array, filler);
    this.add('next', sort, array, array);
    for (let i = 0, cells = value.op === 'const' ? 0 : cellCount(term); i < cells; i++) {
      array = this.add('write', sort, array, this.node(t.constant(term.indexWidth, i)), this.node(value));
    }
    return array;
  }

  private copy(term: Term): number {
    const [target, index, source, sourceIndex, count] = term.args;
    let array = this.node(target);
    for (let i = 0, cells = cellCount(term, count); i < cells; i++) {
      const offset = t.constant(term.indexWidth, i);
      const at = t.add(index, offset);
      const cell = t.ite(t.ult(offset, count), t.select(source, t.add(sourceIndex, offset)), t.select(target, at));
      array = this.add('write', this.sort(term), array, this.node(at), this.node(cell));
    }
    return array;
  }
}

function cellCount(array: Sort, count?: Term): number {
  const cells = count?.op === 'const' ? Number(count.value) : 2 ** array.indexWidth;
  if (cells <= LONGEST_COPY) return cells;
  throw inputError(
    `BTOR2 cannot express a copy or fill of more than ${LONGEST_COPY} words of a memory`,
    undefined,
    'Export to smt2, which can.',
  );
}
