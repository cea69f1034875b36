// The signals that an assertion reads, to show with their values where it fails.
import type { Operand } from '../../../model/system.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { isName, isSelect, type Node, nameOf, visit } from '../slang/tree.ts';
import type { Design } from './design.ts';

/** `observed` has the values of the parts of `root`. In a clocked assertion they are `sampled`. */
export function operandsOf(design: Design, root: Node, observed: Map<Node, Term>, sampled: boolean): Operand[] {
  const operands = new Map<string, Operand>();
  visit(root, (node) => {
    if (node.constant !== undefined) return false;
    const [value, text] = [observed.get(node), node.kind === 'Conversion' ? undefined : spell(node)];
    if (value && text) {
      const type = { name: node.type, bits: value.width, kind: 'integer', signed: design.typeOf(node).signed } as const;
      operands.set(text, { text, value: sampled ? design.netlist.sampled(value) : value, type });
    }
    return true;
  });
  return [...operands.values()];
}

/** Of an assertion that runs several times in a step, shows the first run that fails. */
export function mergeOperands(failedEarlier: Term, earlier: Operand[] | undefined, later: Operand[]): Operand[] {
  if (!earlier || failedEarlier === t.FALSE) return later;
  return earlier.flatMap((operand) => {
    const value = later.find(({ text }) => text === operand.text)?.value;
    return value?.width === operand.value.width
      ? [{ ...operand, value: t.ite(failedEarlier, operand.value, value) }]
      : [];
  });
}

/** The text of a name, or of a select or a call that is made of names and numbers. */
function spell(node: Node): string | undefined {
  if (isName(node)) return nameOf(node.symbol);
  if (node.constant !== undefined) return node.constant.replace(/^\d+'s?d/, '');
  if (node.kind === 'Conversion') return spell(node.operand);
  if (!isSelect(node) && node.kind !== 'Call') return undefined;
  const inner = node.kind === 'Call' ? (node.arguments ?? []) : [node.value, node.selector, node.left, node.right];
  const [first, ...rest] = inner.filter(Boolean).map(spell);
  if (first === undefined || rest.includes(undefined)) return undefined;
  if (node.kind === 'Call') return `${nameOf(node.subroutine)}(${[first, ...rest].join(', ')})`;
  if (node.kind === 'MemberAccess') return `${first}.${nameOf(node.member)}`;
  return `${first}[${rest.join({ Simple: ':', IndexedUp: '+:', IndexedDown: '-:' }[node.selectionKind])}]`;
}
