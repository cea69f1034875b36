// The elaborated, typed tree that slang prints as JSON. Parameters, generate blocks and widths are already worked out:
// every conversion is a node, and every constant expression carries its four-state value.

/** A symbol, statement or expression. Which fields it has depends on its `kind`; see slang's `ASTSerializer`. */
export interface Node {
  kind: string;
  attributes?: Node[];

  // Symbols. A link to one is its address, a space and its name.
  name: string;
  addr: number;
  members?: Node[];
  initializer?: Node;
  lifetime: 'Static' | 'Automatic';
  direction: 'In' | 'Out' | 'InOut' | 'Ref';
  internalSymbol?: string;
  explicitConnection?: Node;
  netType?: Node;
  baseType: string;
  definition: string;
  definitionName: string;
  connections: { port: Node; expr?: Node }[];
  ports: Node[];
  primitiveType: string;
  driveStrength0?: string;
  driveStrength1?: string;
  procedureKind: string;
  range: string;
  flags?: string;
  isLocal?: boolean;
  isNullPort?: boolean;
  assignment: Node;
  netReferences: Node[];
  table?: { inputs: string; state?: string; output: string }[];
  isSequential?: boolean;
  initVal?: string;

  // Statements.
  body: Node;
  list: Node[];
  block?: string;
  blockKind: string;
  expr: Node;
  cond: Node;
  conditions: { expr: Node; pattern?: Node }[];
  ifTrue?: Node;
  ifFalse?: Node;
  condition: string;
  items: { expressions: Node[]; stmt: Node; value: Node }[];
  defaultCase?: Node;
  initializers: Node[];
  stopExpr?: Node;
  steps: Node[];
  loopDims: { range: string; var?: Node }[];
  target: Node;
  timing: Node;
  timingControl?: Node;
  stmt: Node;
  events: Node[];
  edge: 'None' | 'PosEdge' | 'NegEdge' | 'BothEdges';
  iff?: Node;
  assertionKind: string;
  isForce?: boolean;

  // Expressions.
  type: string;
  constant?: string;
  symbol: string;
  op: string;
  operand: Node;
  left: Node;
  right: Node;
  value: Node;
  selector: Node;
  selectionKind: 'Simple' | 'IndexedUp' | 'IndexedDown';
  member: string;
  operands: Node[];
  count: Node;
  concat: Node;
  selected: Node;
  rangeList: Node[];
  rangeKind: string;
  elements: Node[];
  memberSetters?: { member: string; expr: Node }[];
  indexSetters?: { index: Node; expr: Node }[];
  typeSetters?: { type: string; expr: Node }[];
  defaultSetter?: Node;
  sliceSize: number;
  streams: { operand: Node; withExpr?: Node }[];
  subroutine: string;
  arguments?: Node[];
  iterVar?: Node;
  iterExpr?: Node;
  isNonBlocking: boolean;
}

export const addressOf = (link: string): number => Number.parseInt(link, 10);
export const nameOf = (link: string): string => link.slice(link.indexOf(' ') + 1);

/** A field that is a node in some kinds and text in others, such as the `value` of a parameter. */
export function textField(node: Node, field: 'value' | 'target'): string {
  return String(node[field]);
}

export function attribute(node: Node | undefined, name: string): string | undefined {
  const found = node?.attributes?.find((each) => each.name === name);
  return found && textField(found, 'value');
}

/** The two ends of a range such as `[7:0]`. */
export function rangeEnds(range: string): [left: number, right: number] {
  const [left, right] = range.slice(1, -1).split(':').map(Number);
  return [left, right];
}

/** The nodes directly below `node`, in order. */
export function children(node: object, found: Node[] = []): Node[] {
  for (const child of Object.values(node)) {
    if (typeof child !== 'object' || child === null) continue;
    if ('kind' in child) found.push(child);
    else children(child, found);
  }
  return found;
}

/** Visits `root` and all below it in source order, but nothing below a node for which `visitor` returns false. */
export function visit(root: Node, visitor: (node: Node) => unknown): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visitor(node) === false) continue;
    const below = children(node);
    for (let i = below.length - 1; i >= 0; i--) stack.push(below[i]);
  }
}

export function findNode(root: Node, matches: (node: Node) => boolean): Node | undefined {
  let found: Node | undefined;
  visit(root, (node) => {
    if (!found && matches(node)) found = node;
    return !found;
  });
  return found;
}

export const isName = ({ kind }: Node): boolean => kind === 'NamedValue' || kind === 'HierarchicalValue';
export const isSelect = ({ kind }: Node): boolean =>
  kind === 'ElementSelect' || kind === 'RangeSelect' || kind === 'MemberAccess';
export const isStep = ({ kind, op }: Node): boolean => kind === 'UnaryOp' && /crement$/.test(op);

/** The addresses of the variables that an assignment to `target` changes. */
export function targetsOf(target: Node): number[] {
  if (isName(target)) return [addressOf(target.symbol)];
  if (isSelect(target)) return targetsOf(target.value);
  return children(target).flatMap(targetsOf);
}

/** The addresses of the variables that the code under `root` assigns to directly. */
export function assignedIn(root: Node): Set<number> {
  const assigned = new Set<number>();
  visit(root, (node) => {
    const target = node.kind === 'Assignment' ? node.left : isStep(node) ? node.operand : undefined;
    for (const address of target ? targetsOf(target) : []) assigned.add(address);
  });
  return assigned;
}
