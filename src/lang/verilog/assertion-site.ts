// What the reader of the design hands to the translator of concurrent assertions.
import type { Property } from '../../model/property.ts';
import type { Operand } from '../../model/system.ts';
import type { Term } from '../../term/term.ts';
import type { Node } from './slang/tree.ts';

/** Terms that stand for local variables, by address, and for whole expressions, by node. */
export type Bindings = Map<number | Node, Term>;

/** Terms here are over placeholders for the design's signals, which are replaced once all of it has been read. */
export interface AssertionSite {
  /** The `ConcurrentAssertion` statement. */
  node: Node;
  property: Property;
  /** The enclosing instance bodies and generate blocks, innermost first. */
  scopes: Node[];
  /** True in the steps in which the enclosing procedure reaches the statement. It is already sampled. */
  enabled: Term;
  /** Whether that procedure is an `initial` one. */
  initial: boolean;
  /** The `SignalEvent` that clocks the enclosing procedure. */
  clock?: Node;
  /** The text of the enclosing module, from its keyword on, for what the tree leaves out. */
  moduleText(): string;
  lookUp(link: string): Node;
  /** The bits of an expression, not yet sampled. `clock` is for `$past` and its kin. */
  evaluate(expression: Node, clock?: Node, locals?: Bindings): Term;
  /** Like `evaluate`, but the expression's truth. A constant X or Z is false. */
  holds(expression: Node, clock?: Node, locals?: Bindings): Term;
  /** Runs a match item, such as `x = y` or `x++`, and gives the local variables after it. */
  assign(item: Node, clock: Node | undefined, locals: Bindings): Bindings;
  widthOf(node: Node): number;
  /** True in the steps in which an event happens. Without one, the design's one clock ticks, or else the global step. */
  tick(clock?: Node): Term;
  /** The value that a tick samples: the term itself if a step is a cycle, else its value in the step before. */
  sampled(term: Term): Term;
  /** The signals that an expression reads, to show where it fails. They are already sampled. */
  operands(expression: Node, clock?: Node, locals?: Bindings): Operand[];
}
