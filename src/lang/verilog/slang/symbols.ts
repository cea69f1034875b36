import { children, type Node, nameOf } from './tree.ts';

/** Every symbol of the tree by its address, so that links can be followed. */
export function indexSymbols(root: Node): Map<number, Node> {
  const symbols = new Map<number, Node>();
  const stack: [Node, Parameters | undefined][] = [[root, undefined]];
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    const [node, outer] = entry;
    if (node.addr !== undefined && !symbols.has(node.addr)) symbols.set(node.addr, node);
    const parameters = withTypeParameters(node, outer);
    if (parameters) linkTypeParameters(node, parameters, symbols);
    const below = children(node);
    for (let i = below.length - 1; i >= 0; i--) stack.push([below[i], parameters]);
  }
  return symbols;
}

/** The type parameters in sight, innermost first, each under the name by which slang prints it. */
type Parameters = { printed: string; parameter: Node }[];

function withTypeParameters(scope: Node, outer: Parameters | undefined): Parameters | undefined {
  const own = scope.members?.filter(({ kind }) => kind === 'TypeParameter') ?? [];
  if (own.length === 0) return outer;
  const prefix = scope.kind === 'InstanceBody' ? `${nameOf(scope.definition)}.` : '';
  return [...own.map((parameter) => ({ printed: prefix + parameter.name, parameter })), ...(outer ?? [])];
}

/** A use of a type parameter links to an alias that slang does not print, so it is matched to the parameter by name. */
function linkTypeParameters(node: Node, parameters: Parameters, symbols: Map<number, Node>): void {
  const text = node.kind === 'TypeAlias' ? node.target : (node.type ?? node.baseType);
  if (typeof text !== 'string') return;
  for (const [, digits, path] of text.matchAll(/(\d+) ((?:[\w.:]|\$(?!\[)|\[-?\d+\])+)/g)) {
    const address = Number(digits);
    if (symbols.has(address)) continue;
    const candidates = parameters
      .filter(({ printed, parameter }) => parameter !== node && `.${path.replace('::', '.')}`.endsWith(`.${printed}`))
      .map(({ parameter }) => parameter);
    // Only a module inside itself has several. slang allocates the alias just after its parameter.
    candidates.sort((a, b) => Math.abs(address - a.addr) - Math.abs(address - b.addr));
    if (candidates.length > 0) symbols.set(address, candidates[0]);
  }
}
