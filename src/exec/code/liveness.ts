// Which registers matter where. Only those are kept in a frame, copied at a fork and merged at a join.
import type { Instruction } from '../../model/program.ts';
import type { Term } from '../../term/term.ts';
import { variablesOf } from '../../term/walk.ts';
import type { Graph, Segment } from './graph.ts';

/** The expressions that an instruction, or the end of a segment, evaluates. */
export function expressionsOf(step: Instruction | Segment['end']): Term[] {
  switch (step.op) {
    case 'assign':
    case 'toInteger':
    case 'toPointer':
      return [step.value];
    case 'assume':
    case 'check':
      return [step.condition];
    case 'call':
      return typeof step.callee === 'string' ? step.args : [step.callee, ...step.args];
    case 'allocate':
      return [step.size];
    case 'free':
    case 'enter':
    case 'leave':
    case 'load':
    case 'size':
      return [step.address];
    case 'store':
      return [step.address, step.value];
    case 'copy':
      return [step.address, step.from, step.length];
    case 'fill':
      return [step.address, step.byte, step.length];
    case 'drive':
      return [step.value, step.when];
    case 'branch':
      return step.cases.map(({ condition }) => condition);
    case 'return':
      return step.values;
    default:
      return [];
  }
}

/** By position: the registers that may be read before they are assigned, once a call has delivered its results. */
export function liveRegisters({ segments }: Graph, isLocal: (register: Term) => boolean): Set<Term>[] {
  const live = segments.map(() => new Set<Term>());
  const assigned = segments.map(() => new Set<Term>());
  const pending: [Segment, Term][] = [];
  const need = (segment: Segment, register: Term): void => {
    if (assigned[segment.position].has(register) || live[segment.position].has(register)) return;
    live[segment.position].add(register);
    if (!segment.results.includes(register)) pending.push([segment, register]);
  };
  for (const segment of segments) {
    for (const step of [...segment.instructions, segment.end]) {
      for (const register of variablesOf(expressionsOf(step))) if (isLocal(register)) need(segment, register);
      if ('target' in step && typeof step.target !== 'number') assigned[segment.position].add(step.target);
    }
  }
  for (const [segment, register] of pending) for (const before of segment.predecessors) need(before, register);
  return live;
}
