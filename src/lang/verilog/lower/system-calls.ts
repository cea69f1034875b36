// System functions and tasks, and the methods of arrays and enums. slang has already folded the constant ones.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { atMostOneHot, bitsOf, countOnes, oneHot } from '../../expr/bits.ts';
import type { Bindings } from '../assertion-site.ts';
import { bitsAt, vector } from '../netlist/netlist.ts';
import type { Node } from '../slang/tree.ts';
import { wordOf } from '../slang/types.ts';
import { readInteger, separateUnknowns } from './constants.ts';
import { evaluate, sizedType } from './expression.ts';
import { requireTwoValued } from './operators.ts';
import type { Process } from './process.ts';
import { readMemory } from './read-memory.ts';
import { becomes, past, sample, stable } from './sampled.ts';

type Handler = (process: Process, args: Node[], call: Node) => Term;

const ofValue =
  (apply: (value: Term) => Term): Handler =>
  (process, [argument]) =>
    apply(evaluate(process, argument));

const FUNCTIONS: Record<string, Handler> = {
  $signed: ofValue((value) => value),
  $unsigned: ofValue((value) => value),
  $countones: ofValue(countOnes),
  $onehot: ofValue(oneHot),
  $onehot0: ofValue(atMostOneHot),
  $clog2: ofValue(ceilingLog2),
  $countbits: countBits,
  $isunknown: isUnknown,
  $sampled: (process, [expression]) => sample(process, expression),
  $past: (process, args) => past(process, args),
  $rose: (process, args) => becomes(process, args, t.TRUE),
  $fell: (process, args) => becomes(process, args, t.FALSE),
  $stable: (process, args) => stable(process, args),
  $changed: (process, args) => t.not(stable(process, args)),
  $initstate: ({ design }) => design.netlist.firstStep(),
  $test$plusargs: () => t.zero(32),
  $value$plusargs: () => t.zero(32),
  $random: ({ design }) => design.netlist.freeValue('$random', 32, 'input'),
  $urandom: ({ design }) => design.netlist.freeValue('$urandom', 32, 'input'),
  $readmemh: (process, args) => readMemory(process, args, '$readmemh'),
  $readmemb: (process, args) => readMemory(process, args, '$readmemb'),
  sum: reduction(t.add),
  product: reduction(t.mul),
  and: reduction(t.and),
  or: reduction(t.or),
  xor: reduction(t.xor),
  next: enumStep(1),
  prev: enumStep(-1),
};

/** Tasks that only tell the user something, or steer a simulator. */
const SILENT =
  /^\$(f?(display|write|strobe|monitor)[bho]?|monitor(on|off)|dump\w+|f(close|flush)|info|warning|timeformat|printtimescale|writemem[bh]|finish|stop)$/;

export function callSystem(process: Process, call: Node): Term {
  const name = call.subroutine;
  const handler = FUNCTIONS[name];
  if (handler) return handler(process, call.arguments ?? [], call);
  if (SILENT.test(name)) return t.FALSE;
  if (name === '$error' || name === '$fatal') {
    if (process.inAction) return t.FALSE;
    const location = process.design.locate(process.location, name);
    const hint = 'Write an assertion to check that it is never called.';
    process.design.warn({ message: `${name} is no assertion, and is ignored`, location, hint });
    return t.FALSE;
  }
  const free = freeFunction(process, call, 1);
  if (free) return free;
  throw process.unsupported(`${name} is not supported here`, name, 'Hide this code behind `ifndef FORMAL.');
}

/** `$anyconst` and `$anyseq` are as wide as their context, which the conversions around them give. */
export function freeFunction({ design }: Process, node: Node, contextWidth: number): Term | undefined {
  let call = node;
  while (call.kind === 'Conversion') call = call.operand;
  if (call.subroutine !== '$anyconst' && call.subroutine !== '$anyseq') return undefined;
  const width = Number(readInteger(call.arguments?.[0]?.constant ?? '0')?.ones) || contextWidth;
  const value =
    call.subroutine === '$anyseq'
      ? design.netlist.freeValue('$anyseq', width, 'input')
      : design.netlist.frozen('$anyconst', vector(width), { role: 'helper' });
  return t.resize(value, contextWidth);
}

function ceilingLog2(value: Term): Term {
  const below = t.sub(value, t.constant(value.width, 1));
  const length = bitsOf(below).reduce((lower, bit, i) => t.ite(bit, t.constant(32, i + 1), lower), t.zero(32));
  return t.ite(t.isZero(value), t.zero(32), length);
}

function isUnknown(process: Process, [argument]: Node[]): Term {
  const { x, z, rest } = separateUnknowns(evaluate(process, argument), process.design.netlist);
  if ((x | z) !== 0n) return t.TRUE;
  requireTwoValued(rest, process, '$isunknown');
  return t.FALSE;
}

function countBits(process: Process, [argument, ...controls]: Node[]): Term {
  const value = evaluate(process, argument);
  const counted = controls.map((control) => {
    const { x, z, rest } = separateUnknowns(t.bit(evaluate(process, control), 0), process.design.netlist);
    if ((x | z) === 0n) return t.not(t.xor(value, t.sext(rest, value.width)));
    requireTwoValued(value, process, '$countbits');
    return t.zero(value.width);
  });
  return countOnes(counted.reduce(t.or));
}

function reduction(operator: (a: Term, b: Term) => Term): Handler {
  return (process, [array], { iterVar, iterExpr }) => {
    const [value, type] = [evaluate(process, array), sizedType(process, array)];
    const { width } = iterVar ? sizedType(process, iterVar) : wordOf(type);
    const items = Array.from({ length: type.width / width }, (_, i) => bitsAt(value, i * width, width));
    if (!iterVar || !iterExpr) return items.reduce(operator);
    const bindingsFor = (item: Term): Bindings => new Map(process.bindings).set(iterVar.addr, item);
    return items
      .map((item) =>
        process.with({ bindings: bindingsFor(item), observed: undefined }, () => evaluate(process, iterExpr)),
      )
      .reduce(operator);
  };
}

function enumStep(direction: 1 | -1): Handler {
  return (process, [argument, distance], { subroutine }) => {
    const value = evaluate(process, argument);
    const steps = readInteger(distance ? (distance.constant ?? '') : '1')?.ones;
    if (steps === undefined) throw process.unsupported(`${subroutine} needs a constant`, subroutine, 'Step by one.');
    const type = sizedType(process, argument);
    const members = (type.enumerators ?? []).map((text) => t.constant(value.width, readInteger(text)?.ones ?? 0n));
    const stray = type.fourState ? process.design.netlist.unknown(value.width) : t.zero(value.width);
    const after = (i: number): Term => members.at((i + direction * Number(steps)) % members.length) as Term;
    return members.reduce((rest, member, i) => t.ite(t.eq(value, member), after(i), rest), stray);
  };
}
