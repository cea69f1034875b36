// What a driver asks of its processor: I/O ports, the interrupt mask, and sleep. It may do so by a well-known function
// that has no body, or by a line of assembly. Each becomes a call of a hook, a procedure that lang/harness may replace.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { Builder } from './builder.ts';
import type { Call } from './call.ts';
import type { Frame } from './frame.ts';
import type { Type, Value } from './ir.ts';

export const PORT_BITS = 16;
export const PORT_SIZES = [8, 16, 32];
/** Its parameters are the port and, for `out`, the value. */
export const portHook = (direction: 'in' | 'out', bits: number): string => `bitproof.${direction}${bits}`;
/** Called after the mask has been set. This and the next do nothing unless they are replaced. */
export const MASK_HOOK = 'bitproof.mask';
export const SLEEP_HOOK = 'bitproof.sleep';
export const PORT_HINT = 'Name the C functions that serve the port, with --port-io FIRST+SIZE=READ,WRITE.';

/** The shared register that is set while interrupts are masked. */
export const MASKED = t.variable('bitproof.masked.1', 1);

const SUFFIX_BITS: Record<string, number> = { b: 8, w: 16, l: 32 };
const DISABLES = /^(__disable_(irq|interrupts?)|local_irq_disable|cli)$/;
const ENABLES = /^(__enable_(irq|interrupts?)|local_irq_enable|sei|sti)$/;

export function lowerProcessorCall(frame: Frame, { name, args, type }: Call): Term[] | undefined {
  const [, direction, suffix] = /^(in|out)([bwl])(?:_p)?$/.exec(name) ?? [];
  const integers = args.every((arg) => arg.type.kind === 'integer') ? args.map((arg) => frame.term(arg)) : [];
  const bits = SUFFIX_BITS[suffix];
  if (direction === 'in' && integers.length === 1) return asResult(readPort(frame, bits, integers[0]), type);
  if (direction === 'out' && integers.length === 2) {
    // Linux puts the value first. Other systems put the port first, which only the types can show.
    const portFirst = integers[0].width !== bits && integers[1].width === bits;
    const [value, port] = portFirst ? integers.toReversed() : integers;
    return writePort(frame, bits, port, value);
  }
  if (name === '__set_PRIMASK' && integers.length === 1) return setMask(frame, t.bit(integers[0], 0));
  if (args.length > 0) return undefined;
  if (name === '__get_PRIMASK') return asResult(frame.hold(maskOf(frame)), type);
  if (DISABLES.test(name) || ENABLES.test(name)) return setMask(frame, t.bool(DISABLES.test(name)));
  return /^__wf[ie]$/i.test(name) ? sleep(frame) : undefined;
}

export interface Operands {
  /** The constraint of each argument. */
  inputs: string[];
  args: Value[];
  type: Type;
}

export function lowerProcessorAssembly(frame: Frame, line: string, operands: Operands): Term[] | undefined {
  const { inputs, args, type } = operands;
  const statement = line.toLowerCase().replace(/\s+/g, ' ');
  const inRegister = (name: string): Term | undefined => {
    const arg = args[inputs.findIndex((constraint) => constraint.includes(`{${name}}`))];
    return arg && frame.term(arg);
  };
  const [, direction, suffix] = /^(in|out)([bwl]) /.exec(statement) ?? [];
  if (direction) {
    const [port, value] = [inRegister('dx'), inRegister('ax')];
    if (port && direction === 'in') return asResult(readPort(frame, SUFFIX_BITS[suffix], port), type);
    return port && value && writePort(frame, SUFFIX_BITS[suffix], port, value);
  }
  if (/^(cli|dint|cpsid i|csrci? mstatus, ?(0x)?8)$/.test(statement)) return setMask(frame, t.TRUE);
  if (/^(sti|sei|eint|cpsie i|csrsi? mstatus, ?(0x)?8)$/.test(statement)) return setMask(frame, t.FALSE);
  if (/^mrs \$0, ?primask$/.test(statement) && type.kind === 'integer')
    return asResult(frame.hold(maskOf(frame)), type);
  if (/^msr primask, ?\$0$/.test(statement) && args.length === 1 && type.kind === 'void')
    return setMask(frame, t.bit(frame.term(args[0]), 0));
  return /^(wf[ie]|hlt|sleep)$/.test(statement) ? sleep(frame) : undefined;
}

const asResult = (value: Term, type: Type): Term[] => (type.kind === 'integer' ? [t.resize(value, type.bits)] : []);

const maskOf = ({ lowering }: Frame): Term => lowering.sharedRegister('bitproof.masked', 1);

/** `build` emits what the hook does until it is replaced. */
function callHook(frame: Frame, key: string, args: Term[], targets: Term[], build?: (hook: Builder) => void): Term[] {
  const { procedures } = frame.lowering;
  if (!procedures.has(key)) {
    const hook = new Builder(key);
    build?.(hook);
    const parameters = args.map(({ width }) => hook.temporary(width));
    const results = targets.map(({ width }) => t.zero(width));
    procedures.set(key, hook.hiddenProcedure(parameters, results));
  }
  frame.call(key, args, targets);
  return targets;
}

function refusePort({ lowering }: Frame): (hook: Builder) => void {
  const draft = { kind: 'unsupported', description: 'nothing serves this I/O port', hint: PORT_HINT } as const;
  return (hook) =>
    hook.emit({ op: 'check', property: lowering.properties.add(draft, 'port', undefined), condition: t.FALSE });
}

function readPort(frame: Frame, bits: number, port: Term): Term {
  const target = frame.temporary(bits);
  callHook(frame, portHook('in', bits), [t.resize(port, PORT_BITS)], [target], refusePort(frame));
  return target;
}

function writePort(frame: Frame, bits: number, port: Term, value: Term): Term[] {
  const args = [t.resize(port, PORT_BITS), t.resize(value, bits)];
  return callHook(frame, portHook('out', bits), args, [], refusePort(frame));
}

function setMask(frame: Frame, masked: Term): Term[] {
  frame.assign(maskOf(frame), masked);
  return callHook(frame, MASK_HOOK, [], []);
}

const sleep = (frame: Frame): Term[] => callHook(frame, SLEEP_HOOK, [], []);
