// Where each register of a procedure lives, and expressions compiled to read them from there.
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { asArithmetic, noteArithmetic } from '../memory/pointees.ts';
import type { State } from '../state.ts';
import { operate, type Word } from '../word.ts';

export type Expression = (state: State) => Word;
export type Setter = (state: State, value: Word) => void;

export class Registers {
  private readonly shared: ReadonlyMap<Term, number>;
  private readonly slots: ReadonlyMap<Term, number>;
  /** A register that no other segment reads is in no state, because a segment runs without a break. */
  private readonly temporaries = new Map<Term, { value: Word }>();

  constructor(shared: ReadonlyMap<Term, number>, slots: ReadonlyMap<Term, number>) {
    this.shared = shared;
    this.slots = slots;
  }

  setter(register: Term): Setter {
    const [global, slot] = [this.shared.get(register), this.slots.get(register)];
    if (global !== undefined) {
      return (state, value) => {
        state.shared[global] = value;
      };
    }
    if (slot !== undefined) {
      return (state, value) => {
        state.frame.registers[slot] = value;
      };
    }
    const temporary = this.temporary(register);
    return (_, value) => {
      temporary.value = value;
    };
  }

  expression(root: Term): Expression {
    if (root.op === 'const') return () => root.value;
    if (root.op === 'var') return this.getter(root);
    const sums = new Map(postOrder([root]).map((term) => [term, asArithmetic(term)]));
    const order = postOrder([...[...sums.values()].flatMap((sum) => sum?.bytes ?? []), root]);
    const positions = new Map(order.map((term, position) => [term, position]));
    const at = (term: Term): number => positions.get(term) as number;
    const values: Word[] = order.map(({ value }) => value);
    const steps = order.flatMap((term, target) => {
      if (term.op === 'const') return [];
      const read = term.op === 'var' ? this.getter(term) : undefined;
      return { term, target, read, sources: term.args.map(at), args: term.args.map((): Word => 0n) };
    });
    const pointers = [...sums].flatMap(([term, sum]) => (sum ? [[at(term), at(sum.base), at(sum.bytes)]] : []));
    const result = at(root);
    return (state) => {
      for (const { term, target, read, sources, args } of steps) {
        for (let i = 0; i < sources.length; i++) args[i] = values[sources[i]];
        values[target] = read ? read(state) : operate(term, args);
      }
      for (const places of pointers) noteArithmetic(values[places[0]], values[places[1]], values[places[2]]);
      return values[result];
    };
  }

  private getter(register: Term): Expression {
    const [global, slot] = [this.shared.get(register), this.slots.get(register)];
    if (global !== undefined) return (state) => state.shared[global];
    if (slot !== undefined) return (state) => state.frame.registers[slot];
    const temporary = this.temporary(register);
    return () => temporary.value;
  }

  private temporary(register: Term): { value: Word } {
    const temporary = this.temporaries.get(register) ?? { value: 0n };
    this.temporaries.set(register, temporary);
    return temporary;
  }
}
