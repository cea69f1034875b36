// `alias` makes several nets one. A whole net on one side becomes a view of the other side, as an `inout` port is.
import type { Node } from '../slang/tree.ts';
import { netsOf } from './continuous.ts';
import type { Bits, Design, Scope, Variable } from './design.ts';
import { Process } from './process.ts';

/** From bit 0 up. */
type Nets = Bits[];

/** Like the joining of ports, this must precede every driver. */
export function joinAliases(design: Design, { netReferences }: Node, scope: Scope): void {
  const process = new Process(design, 'combinational', scope, () => design.locate(scope.location, 'alias'));
  for (const reference of netReferences.slice(1)) {
    const [a, b] = [netReferences[0], reference].map((each) => rootsOf(netsOf(process, each)));
    if (makeView(a, b) || makeView(b, a)) continue;
    const message = 'neither side of this alias is made of whole nets that the design itself drives';
    throw process.unsupported(message, undefined, 'Use assign, in the direction in which the value flows.');
  }
}

/** The same bits, in the nets that are no views. */
function rootsOf(nets: Nets): Nets {
  return nets.flatMap(({ variable, low, width }) => {
    if (!variable.outside) return [{ variable, low, width }];
    let start = 0;
    const overlaps = variable.outside.flatMap((net) => {
      const [from, end] = [Math.max(low - start, 0), Math.min(low + width - start, net.width)];
      start += net.width;
      return from < end ? [{ variable: net.variable, low: net.low + from, width: end - from }] : [];
    });
    return rootsOf(overlaps);
  });
}

/** Makes `view` stand for `nets`, if it has each bit of its variables once, and `nets` has none of those. */
function makeView(view: Nets, nets: Nets): boolean {
  const variables = new Set(view.map(({ variable }) => variable));
  const piecesOf = (variable: Variable): Nets =>
    view.filter((net) => net.variable === variable).sort((a, b) => a.low - b.low);
  const isWhole = (variable: Variable): boolean =>
    piecesOf(variable).reduce((end, { low, width }) => (low === end ? end + width : -1), 0) === variable.type.width;
  if (nets.some(({ variable }) => variables.has(variable))) return false;
  if ([...variables].some((variable) => variable.external || !isWhole(variable))) return false;
  const partners = new Map<Bits, Nets>();
  let low = 0;
  for (const piece of view) {
    partners.set(piece, rootsOf([{ variable: { ...piece.variable, outside: nets }, low, width: piece.width }]));
    low += piece.width;
  }
  for (const variable of variables) variable.outside = piecesOf(variable).flatMap((piece) => partners.get(piece) ?? []);
  return true;
}
