// Nets with several drivers. The strongest driver of a bit decides it, and where equally strong ones disagree it is free.
import { inputError } from '../../../base/diagnostic.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { postOrder, substitution } from '../../../term/walk.ts';
import { bitsAt } from '../netlist/netlist.ts';
import { isTautology } from '../netlist/tautology.ts';
import type { Node } from '../slang/tree.ts';
import type { Bits, Design, Driver, Strengths, Variable } from './design.ts';
import { readSlices, within } from './slices.ts';

/** Neighbouring bits that have the same drivers. */
export interface Region extends Bits {
  drivers: Driver[];
}

interface Drive {
  value: Term;
  /** A mask of the bits that are not Z. */
  active: Term;
  strengths: Strengths;
}

/** From the weakest that drives at all. */
const STRENGTHS = ['Weak', 'Pull', 'Strong', 'Supply'];

export const strengthsOf = ({ driveStrength0, driveStrength1 }: Node, usual: string = 'Strong'): Strengths => [
  driveStrength0 ?? usual,
  driveStrength1 ?? usual,
];

/** Whether its value is more than what a single driver gives it. */
export function isBus({ variable, drivers: [first, second] }: Region): boolean {
  const mayFloat = first?.kind === 'continuous' && (variable.external || first.strengths.includes('HighZ'));
  return Boolean(second || mayFloat || pullOf(variable, 1));
}

/** What a net of type `tri0`, `tri1`, `supply0` or `supply1` drives by itself. */
function pullOf({ node }: Variable, width: number): Drive | undefined {
  const [, kind, level] = /^(tri|supply)([01])$/.exec(node.netType?.name ?? '') ?? [];
  if (!kind) return undefined;
  const strength = kind === 'tri' ? 'Pull' : 'Supply';
  return { value: t.constant(width, -Number(level)), active: t.ones(width), strengths: [strength, strength] };
}

/** The bits of `a` where `mask` is set, and else those of `b`. */
function blend(mask: Term, a: Term, b: () => Term): Term {
  return mask === t.ones(mask.width) ? a : t.or(t.and(mask, a), t.and(t.not(mask), b()));
}

export function busOf(design: Design, region: Region): { value: Term; floating: Term } {
  const { variable, low, width, drivers } = region;
  const none = t.zero(width);
  const drives = drivers.flatMap((driver): Drive[] => {
    if (driver.kind !== 'continuous') return [];
    const [{ term }] = within(driver.slices, low, low + width);
    const active = t.not(readSlices(driver.floating(), low, width, (_, count) => t.zero(count)));
    return [{ value: term, active, strengths: driver.strengths }];
  });
  const pull = pullOf(variable, width);
  const outside = variable.external && bitsAt(variable.external, low, width);
  let value = (): Term => outside ?? design.netlist.unknown(width, 'z');
  let driven = outside ? t.ones(width) : none;
  for (const strength of STRENGTHS) {
    const peers = (pull ? [...drives, pull] : drives).filter(({ strengths }) => strengths.includes(strength));
    // Whatever is outside a port of the top overrides a weak driver.
    if (peers.length === 0 || (outside && STRENGTHS.indexOf(strength) < STRENGTHS.indexOf('Strong'))) continue;
    let [zeros, ones, active] = [none, none, none];
    for (const peer of peers) {
      const mask = activeAt(peer, strength);
      zeros = t.or(zeros, t.and(mask, t.not(peer.value)));
      ones = t.or(ones, t.and(mask, peer.value));
      active = t.or(active, mask);
    }
    const [weaker, agreed] = [value, peers.length < 2 ? ones : resolved(design, region, zeros, ones)];
    value = (): Term => blend(active, agreed, weaker);
    driven = t.or(driven, active);
  }
  return { value: value(), floating: t.not(driven) };
}

/** The bits that it drives with a strength that it has for 0, for 1, or for both. */
function activeAt({ value, active, strengths: [ofZero, ofOne] }: Drive, strength: string): Term {
  return ofZero === ofOne ? active : t.and(active, ofOne === strength ? value : t.not(value));
}

function resolved(design: Design, { variable, width, drivers }: Region, zeros: Term, ones: Term): Term {
  const netType = variable.node.netType?.name ?? '';
  if (netType.endsWith('and')) return t.not(zeros);
  const clash = t.and(zeros, ones);
  if (netType.endsWith('or') || clash === t.zero(width)) return ones;
  if (!design.once('has Z', () => [...design.netlist.free.values()].includes('z'))) {
    const message = `'${variable.name}' has several drivers, and is a free value where they disagree`;
    design.warn({ message, location: drivers.at(-1)?.locate() });
  }
  return blend(t.not(clash), ones, () => design.netlist.unknown(width));
}

/** A mask of the bits that an `always` block sets to Z. */
export function floatingInBlock({ netlist }: Design, { variable, low, width, drivers }: Region): Term {
  const slices = drivers.length > 0 ? within(drivers[0].slices, low, low + width) : [];
  const floating = new Set<Term>();
  let handedOn = true;
  for (const term of postOrder(slices.map((slice) => slice.term))) {
    if (netlist.free.get(term) !== 'z' && !term.args.some((arg) => floating.has(arg))) continue;
    floating.add(term);
    // A choice between single bits may have been rewritten to a gate.
    const isChoice = term.op === 'ite' ? !floating.has(term.args[0]) : term.width === 1 && /^(and|or)$/.test(term.op);
    handedOn &&= isChoice || /^(var|concat|extract|[sz]ext)$/.test(term.op);
  }
  if (floating.size === 0) return t.zero(width);
  if (!handedOn || drivers[0].kind !== 'combinational' || !slices.every(({ written }) => isTautology(written))) {
    const message = `a block stores Z in '${variable.name}' or computes with it, and that drives a shared bus`;
    throw inputError(
      message,
      drivers[0].locate(),
      "Drive the bus with assign, as in: assign bus = enable ? data : 'z;",
    );
  }
  const [zeros, ones] = [t.zero, t.ones].map((level) =>
    substitution((free) => (floating.has(free) ? level(free.width) : undefined))(slices[0].term),
  );
  return t.xor(zeros, ones);
}
