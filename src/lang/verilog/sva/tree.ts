// The part of slang's tree that holds sequences and properties. Named ones come expanded, with their arguments in place.
import type { Node } from '../slang/tree.ts';

export interface Range {
  min: number;
  max: number | '$';
}

export interface Repetition extends Range {
  kind: 'Consecutive' | 'Nonconsecutive' | 'GoTo';
}

export type Assertion =
  /** `expr` is an expression, or an `Instance`. */
  | { kind: 'Simple'; expr: Node; repetition?: Repetition }
  | { kind: 'SequenceConcat'; elements: ({ sequence: Assertion } & Range)[] }
  | { kind: 'SequenceWithMatch'; expr: Assertion; matchItems: Node[]; repetition?: Repetition }
  | { kind: 'FirstMatch'; seq: Assertion; matchItems: Node[] }
  | ({ kind: 'Unary'; op: string; expr: Assertion } & Partial<Range>)
  | { kind: 'Binary'; op: string; left: Assertion; right: Assertion }
  | { kind: 'Clocking'; clocking: Node; expr: Assertion }
  | { kind: 'StrongWeak'; strength: 'strong' | 'weak'; expr: Assertion }
  | { kind: 'Abort'; action: 'accept' | 'reject'; isSync: boolean; condition: Node; expr: Assertion }
  | { kind: 'Conditional'; condition: Node; if: Assertion; else?: Assertion }
  | { kind: 'Case'; expr: Node; items: { expressions: Node[]; body: Assertion }[]; defaultCase?: Assertion }
  | { kind: 'DisableIff'; condition: Node; expr: Assertion }
  | { kind: 'Invalid' };

export type AssertionOf<Kind extends Assertion['kind']> = Extract<Assertion, { kind: Kind }>;

/** A use of a named sequence or property. */
export interface Instance {
  kind: 'AssertionInstance';
  type: string;
  symbol: string;
  body: Assertion;
  isRecursiveProperty: boolean;
  localVars: Node[];
}

export interface ClockingBlock extends Node {
  event: Node;
  isDefault?: boolean;
  isGlobal?: boolean;
}

export const specOf = (statement: Node): Assertion => (statement as Node & { propertySpec: Assertion }).propertySpec;

export function instanceIn(expr: Node): Instance | undefined {
  return expr.kind === 'AssertionInstance' ? (expr as unknown as Instance) : undefined;
}

export function boundsOf({ min, max }: Range): [min: number, max: number] {
  return [min, max === '$' ? Infinity : max];
}

export function isSequence(node: Assertion): boolean {
  switch (node.kind) {
    case 'Simple': {
      const instance = instanceIn(node.expr);
      return !instance || instance.type === 'sequence';
    }
    case 'SequenceConcat':
    case 'SequenceWithMatch':
    case 'FirstMatch':
      return true;
    case 'Binary':
      return /^(And|Or|Intersect|Throughout|Within)$/.test(node.op) && isSequence(node.left) && isSequence(node.right);
    case 'Clocking':
      return isSequence(node.expr);
    default:
      return false;
  }
}
