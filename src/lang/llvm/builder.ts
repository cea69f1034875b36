// Builds the blocks of one procedure.
import type { Location } from '../../base/location.ts';
import type { Block, Exit, Instruction, Procedure } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';

export class Builder {
  readonly blocks: Block[] = [];
  /** Given to each instruction that has none. */
  location: Location | undefined;
  /** The block that grows. */
  current: number;
  /** Set by `halt`, for whoever would rather stop than emit dead code. */
  halted = false;
  private readonly prefix: string;
  private temporaries = 0;

  /** The names of the procedure's registers start with `prefix`. */
  constructor(prefix: string) {
    this.prefix = prefix;
    this.current = this.newBlock();
  }

  newBlock(): number {
    return this.blocks.push({ instructions: [], exit: { op: 'halt' } }) - 1;
  }

  register(name: string, width: number): Term {
    return t.variable(`${this.prefix}::${name}`, width);
  }

  temporary(width: number): Term {
    return this.register(`$${this.temporaries++}.${width}`, width);
  }

  emit(instruction: Instruction): void {
    if (this.location) instruction.location ??= this.location;
    this.blocks[this.current].instructions.push(instruction);
  }

  /** Emits an instruction that yields a value. */
  yields(width: number, instruction: (target: Term) => Instruction): Term {
    const target = this.temporary(width);
    this.emit(instruction(target));
    return target;
  }

  /** A copy of the value that later assignments leave alone. */
  hold(value: Term): Term {
    return value.op === 'const' ? value : this.yields(value.width, (target) => ({ op: 'assign', target, value }));
  }

  anyValue(width: number): Term {
    return this.yields(width, (target) => ({ op: 'havoc', target }));
  }

  end(exit: Exit): void {
    this.blocks[this.current].exit = this.location ? { ...exit, location: this.location } : exit;
  }

  /** Ends the program here. What is emitted next is unreachable. */
  halt(): void {
    this.end({ op: 'halt' });
    this.current = this.newBlock();
    this.halted = true;
  }

  /** Lets `build` add to the end of another block. */
  within<T>(block: number, build: () => T): T {
    const outer = this.current;
    this.current = block;
    const result = build();
    this.current = outer;
    return result;
  }

  /** The code that `build` emits runs only where the condition is true. */
  when(condition: Term, build: () => void): void {
    if (condition === t.TRUE) build();
    if (condition.op === 'const') return;
    const [side, join] = [this.newBlock(), this.newBlock()];
    this.end({ op: 'branch', cases: [{ condition, target: side }], otherwise: join });
    this.current = side;
    build();
    this.end({ op: 'jump', target: join });
    this.current = join;
  }

  assign(target: Term, value: Term): void {
    this.emit({ op: 'assign', target, value });
  }

  call(callee: string, args: Term[] = [], targets: Term[] = []): void {
    this.emit({ op: 'call', callee, args, targets });
  }

  /** Returns here, and gives all the blocks as a procedure of bitproof's own. */
  hiddenProcedure(parameters: Term[] = [], values: Term[] = []): Procedure {
    this.end({ op: 'return', values });
    return { name: this.prefix, parameters, blocks: this.blocks, hidden: true };
  }

  /** The value of `usual`, but that of `rare` where `condition` is true. The code of each runs only in its case. */
  choose(condition: Term, rare: () => Term, usual: () => Term): Term {
    if (condition.op === 'const') return condition.value ? rare() : usual();
    const [first, second, join] = [this.newBlock(), this.newBlock(), this.newBlock()];
    this.end({ op: 'branch', cases: [{ condition, target: first }], otherwise: second });
    let target: Term | undefined;
    for (const [block, side] of [[first, rare] as const, [second, usual] as const]) {
      this.current = block;
      const value = side();
      target ??= this.temporary(value.width);
      this.emit({ op: 'assign', target, value });
      this.end({ op: 'jump', target: join });
    }
    this.current = join;
    return target as Term;
  }
}
