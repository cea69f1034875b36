// The bodies of a software netlist's functions. Each works on the struct that `self` points to.
import { initOrder } from '../../model/system/init.ts';
import { directReads, inexpressible, type MemoryWrite, writesOf } from '../../model/system/memories.ts';
import type { State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { isArray, isConstant, type Term } from '../../term/term.ts';
import { Expressions, literal, truncated, wordAt, wordType } from './expression.ts';
import type { Layout } from './layout.ts';
import { limbSplitter } from './limbs.ts';
import { stringLiteral } from './names.ts';

/** A write to one limb of a variable. A register is written as a memory is, without an index. */
type Update = MemoryWrite & { target: Term };

/** A memory of more words is filled by a loop, and not by an initialiser. */
const LONGEST_INITIALISER = 2 ** 16;

export class Statements {
  readonly expressions: Expressions;
  private readonly system: System;
  private readonly layout: Layout;
  private readonly direct = directReads();
  private readonly split = limbSplitter();
  /** The place of each limb of a variable, and of the first wire that holds a term. */
  private readonly variables = new Map<Term, string>();
  private readonly wires = new Map<Term, string>();

  constructor(system: System, layout: Layout, prefix: string) {
    this.system = system;
    this.layout = layout;
    this.expressions = new Expressions(prefix);
    for (const [value, places] of layout.variables)
      for (const [i, limb] of this.split(value).entries()) this.variables.set(limb, `self->${places[i]}`);
  }

  /** The designated initialisers of what starts as a constant, and the statements that start the rest. */
  start(): { constants: string[]; lines: string[] } {
    const [constants, lines]: string[][] = [[], []];
    for (const { variable, init } of initOrder(this.system.states)) {
      const updates = init ? this.updatesOf(variable, init) : [];
      const initialisers = init && this.initialisersOf(updates);
      if (!init) lines.push(...this.drawn(variable));
      else if (!initialisers) this.apply(lines, updates, this.readable());
      for (const initialiser of initialisers ?? []) constants.push(initialiser);
    }
    return { constants, lines };
  }

  draw(): string[] {
    const ports = new Set(this.layout.ports.filter(({ input }) => input).map(({ value }) => value));
    return this.system.inputs.filter((input) => !ports.has(input)).flatMap((input) => this.drawn(input));
  }

  /** It must be asked for before `hold` and `edge`, which read the wires. */
  evaluate(): string[] {
    const inputs = this.layout.ports.filter(({ input }) => input).flatMap(({ value }) => this.split(value));
    const lines = inputs.flatMap((limb) => {
      const place = this.variables.get(limb) as string;
      return truncated(place, limb.width) === place ? [] : [`${place} = ${truncated(place, limb.width)};`];
    });
    const wires = this.layout.wires.flatMap(({ value, places }) =>
      this.limbsOf(value).map((limb, i) => ({ limb, place: `self->${places[i]}` })),
    );
    // The word of a narrow memory has a narrow type, and so cannot stand for a term.
    const canName = (limb: Term, place: string): boolean =>
      limb.args.length > 0 && (limb.width > 16 || !place.endsWith(']'));
    for (const { limb, place } of wires) if (canName(limb, place) && !this.wires.has(limb)) this.wires.set(limb, place);
    const roots = wires.map(({ limb }) => limb);
    const text = this.expressions.list(lines, roots, this.readable(), this.wires);
    for (const { limb, place } of wires) if (this.wires.get(limb) !== place) lines.push(`${place} = ${text(limb)};`);
    return lines;
  }

  /** What asynchronous resets and open latches leave in the states. */
  hold(): string[] {
    return this.load([], ({ settled }) => settled);
  }

  edge(): string[] {
    const { constraints, goals } = this.system;
    const stops = [
      ...constraints.map(({ holds, name }) => ({ when: t.not(holds), macro: 'BITPROOF_EXCLUDE', what: name })),
      ...goals.flatMap((goal) => {
        const what = `${goal.property.name}: ${goal.property.description}`;
        return goal.kind === 'safety' ? [{ when: goal.bad, macro: 'BITPROOF_FAIL', what }] : [];
      }),
    ];
    const lines: string[] = [];
    const conditions = stops.map(({ when }) => this.limbsOf(when)[0]);
    const text = this.expressions.list(lines, conditions, this.readable(this.wires));
    for (const [i, { macro, what }] of stops.entries())
      if (conditions[i] !== t.FALSE) lines.push(`if (${text(conditions[i])}) ${macro}(${stringLiteral(what)});`);
    return this.load(lines, ({ next }) => next);
  }

  private limbsOf(term: Term): Term[] {
    return this.split(isArray(term) ? term : this.direct(term));
  }

  /** The names under which expressions read the variables. */
  private readable(more: ReadonlyMap<Term, string> = new Map()): Map<Term, string> {
    const names = new Map(more);
    for (const [limb, place] of this.variables)
      names.set(limb, !isArray(limb) && limb.width <= 16 && place.endsWith(']') ? `(uint32_t)${place}` : place);
    return names;
  }

  private load(lines: string[], contentOf: (state: State) => Term | undefined): string[] {
    const updates = this.system.states.flatMap((state) =>
      this.updatesOf(state.variable, contentOf(state) ?? state.variable),
    );
    if (updates.some(({ value }) => isArray(value))) throw inexpressible('the model copies a whole memory in a step');
    this.apply(lines, updates, this.readable(this.wires));
    return lines;
  }

  private updatesOf(variable: Term, content: Term): Update[] {
    if (content === variable) return [];
    const writes = isArray(variable) ? writesOf(variable, content) : [{ when: t.TRUE, value: content }];
    return writes.flatMap(({ when, index, value }: MemoryWrite) =>
      this.split(variable).map((target, i) => ({
        target,
        when: this.limbsOf(when)[0],
        index: index && this.limbsOf(index)[0],
        value: this.limbsOf(value)[i],
      })),
    );
  }

  /** Computes all new values from the old ones, and only then stores them. */
  private apply(lines: string[], updates: Update[], known: ReadonlyMap<Term, string>): void {
    const terms = new Set(updates.flatMap(({ when, index, value }) => [when, index ?? when, value]));
    const text = this.expressions.list(lines, [...terms], known);
    const kept = new Map<Term, string>();
    for (const term of terms) {
      const isStable =
        isConstant(term) || isArray(term) || this.wires.get(term) === text(term) || /^\w+$/.test(text(term));
      kept.set(term, isStable ? text(term) : this.expressions.temporary(lines, term.width, text(term)));
    }
    for (const { target, when, index, value } of updates) {
      const place = wordAt(this.variables.get(target) as string, index ? (kept.get(index) as string) : 'i');
      const store = `${place} = ${wordAt(kept.get(value) as string, 'i')};`;
      lines.push(`${when === t.TRUE ? '' : `if (${kept.get(when)}) `}${index ? store : everyWord(target, store)}`);
    }
  }

  private drawn(variable: Term): string[] {
    return this.split(variable).map((limb) => {
      const value = truncated(`(${wordType(limb.width)})BITPROOF_FREE()`, limb.width);
      return everyWord(limb, `${wordAt(this.variables.get(limb) as string, 'i')} = ${value};`);
    });
  }

  /** Nothing unless the updates are constants. */
  private initialisersOf(updates: Update[]): string[] | undefined {
    const values = new Map<string, Term>();
    for (const { target, when, index, value } of updates) {
      if (when !== t.TRUE || !isConstant(value) || (index && !isConstant(index))) return undefined;
      const place = (this.variables.get(target) as string).replace('self->', '.');
      const words = index || !isArray(target) ? 1 : value.value === 0n ? 0 : 2 ** target.indexWidth;
      if (words > LONGEST_INITIALISER) return undefined;
      for (let word = 0; word < words; word++) values.set(wordAt(place, index ? `${index.value}` : word), value);
    }
    return [...values].flatMap(([place, { width, value }]) => (value ? `${place} = ${literal(width, value)}` : []));
  }
}

const everyWord = (variable: Term, statement: string): string =>
  isArray(variable) ? `for (uint32_t i = 0; i < ${2 ** variable.indexWidth}u; i++) ${statement}` : statement;
