// What the text of a program allows a state still to do: which procedures it may call and which checks it may meet.
import type { Instruction, Program } from '../../model/program.ts';
import type { Frame } from '../state.ts';
import type { Segment } from './graph.ts';

function propertiesIn(instruction: Instruction): (number | undefined)[] {
  if ('checks' in instruction) return [instruction.checks.pointer, instruction.checks.bounds];
  if ('property' in instruction) return [instruction.property];
  return 'invalid' in instruction ? [instruction.invalid] : [];
}

interface Future {
  procedures: Set<string>;
  properties: Set<number>;
}

export class Reach {
  private readonly program: Program;
  private readonly recursive = new Map<string, boolean>();
  private readonly ahead = new Map<Segment, Set<number>>();

  constructor(program: Program) {
    this.program = program;
  }

  isRecursive(symbol: string): boolean {
    const answer = this.recursive.get(symbol) ?? this.future(this.bodyOf(symbol)).procedures.has(symbol);
    this.recursive.set(symbol, answer);
    return answer;
  }

  /** The properties that some state with one of these stacks may still check. */
  properties(frames: readonly Frame[]): Set<number> {
    const starts = new Set<Segment>();
    for (const top of frames)
      for (let frame: Frame | undefined = top; frame; frame = frame.caller) starts.add(frame.at.segment);
    return new Set([...starts].flatMap((start) => [...this.after(start)]));
  }

  private after(start: Segment): Set<number> {
    let properties = this.ahead.get(start);
    if (!properties) {
      const segments = new Set([start]);
      for (const segment of segments) for (const next of segment.successors) segments.add(next);
      const steps = [...segments].flatMap(({ instructions, end }) =>
        end.op === 'call' ? [...instructions, end] : instructions,
      );
      properties = this.future(steps).properties;
      this.ahead.set(start, properties);
    }
    return properties;
  }

  private bodyOf(symbol: string): Instruction[] {
    return this.program.procedures.get(symbol)?.blocks.flatMap(({ instructions }) => instructions) ?? [];
  }

  private future(start: Instruction[]): Future {
    const future: Future = { procedures: new Set(), properties: new Set() };
    const scan = (instructions: Instruction[]): void => {
      for (const instruction of instructions) {
        for (const property of propertiesIn(instruction)) if (property !== undefined) future.properties.add(property);
        if (instruction.op !== 'call') continue;
        if (typeof instruction.callee === 'string') future.procedures.add(instruction.callee);
        else for (const { symbol } of this.program.objects) future.procedures.add(symbol);
      }
    };
    scan(start);
    for (const symbol of future.procedures) scan(this.bodyOf(symbol));
    return future;
  }
}
