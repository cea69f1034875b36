// Finds the loops that wait for the hardware, and what each waits for.
import { calleesOf, operandsOf, successorsOf, targetsOf } from '../../../model/program/instructions.ts';
import type { Block, Instruction, Procedure, Program } from '../../../model/program.ts';
import type { Term } from '../../../term/term.ts';
import { variablesOf } from '../../../term/walk.ts';

export interface PollingLoop {
  procedure: Procedure;
  head: number;
  /** The positions of its blocks. */
  body: Set<number>;
  /** What may run in a round. */
  callees: Set<Procedure>;
  /** The signals, registers and volatile variables on which it depends whether the loop ends. */
  awaited: string[];
}

/** What an instruction reads from outside the program, if it does. */
export type Subject = (step: Instruction) => string | undefined;

export function pollingLoops(program: Program, subjectOf: Subject): PollingLoop[] {
  const ticks = ({ blocks }: Procedure): boolean => stepsOf(blocks).some(({ op }) => op === 'tick');
  return [...program.procedures.values()].flatMap((procedure) =>
    procedure.blocks.flatMap(({ loop }, head) => {
      if (loop === undefined) return [];
      const { blocks } = procedure;
      const body = bodyOf(blocks, head);
      const own = [...body].map((position) => blocks[position]);
      const leaves = (next: number): boolean => !body.has(next) && blocks[next].exit.op !== 'halt';
      const tests = own.filter((block) => successorsOf(block).some(leaves)).flatMap(({ exit }) => operandsOf(exit));
      const awaited = new Tracer(program, subjectOf).sources(blocks, [...body], tests);
      const callees = awaited.length > 0 ? calleesOf(program, stepsOf(own)) : new Set<Procedure>();
      return [...callees].some(ticks) ? [{ procedure, head, body, callees, awaited }] : [];
    }),
  );
}

const stepsOf = (blocks: Block[]): Instruction[] => blocks.flatMap(({ instructions }) => instructions);

/** The natural loop: the blocks that lead to the head, and that no run reaches but through it. */
function bodyOf(blocks: Block[], head: number): Set<number> {
  const outside = new Set(head === 0 ? [] : [0]);
  for (const position of outside)
    for (const next of successorsOf(blocks[position])) if (next !== head) outside.add(next);
  const body = new Set([head]);
  for (const position of body) {
    for (const [earlier, block] of blocks.entries())
      if (!outside.has(earlier) && successorsOf(block).includes(position)) body.add(earlier);
  }
  return body;
}

/** Follows values back to where they were read, into callees too. */
class Tracer {
  private readonly program: Program;
  private readonly subjectOf: Subject;
  private readonly entered = new Set<Procedure>();

  constructor(program: Program, subjectOf: Subject) {
    this.program = program;
    this.subjectOf = subjectOf;
  }

  /** Looks at the blocks at these positions only. */
  sources(blocks: Block[], positions: number[], terms: Term[]): string[] {
    const steps = positions.flatMap((at) => blocks[at].instructions.map((step) => ({ step, at })));
    // A constant says something by where it is assigned, as in `a && b` or `if (ready) done = true`.
    const testsAround = (at: number): Term[] =>
      positions.flatMap((k) => (k === at || successorsOf(blocks[k]).includes(at) ? operandsOf(blocks[k].exit) : []));
    const registers = new Set(variablesOf(terms));
    const found = new Set<string>();
    for (const register of registers) {
      for (const { step, at } of steps.filter(({ step }) => targetsOf(step).includes(register))) {
        const subject = this.subjectOf(step);
        for (const each of subject === undefined ? this.results(step) : [subject]) found.add(each);
        const reads = step.op === 'assign' && step.value.op === 'const' ? testsAround(at) : operandsOf(step);
        if (subject === undefined) for (const read of variablesOf(reads)) registers.add(read);
      }
    }
    return [...found];
  }

  private results(step: Instruction): string[] {
    const callee = step.op === 'call' && typeof step.callee === 'string' && this.program.procedures.get(step.callee);
    if (!callee || this.entered.has(callee)) return [];
    this.entered.add(callee);
    const { blocks } = callee;
    const behind = (op: 'return' | 'branch'): string[] =>
      this.sources(
        blocks,
        [...blocks.keys()],
        blocks.flatMap(({ exit }) => (exit.op === op ? operandsOf(exit) : [])),
      );
    const returned = behind('return');
    return returned.length > 0 ? returned : behind('branch');
  }
}
