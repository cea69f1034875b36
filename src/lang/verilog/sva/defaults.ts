// What an assertion takes from the scopes around it: clocking blocks, and `default disable iff`.
import type { AssertionSite } from '../assertion-site.ts';
import type { Node } from '../slang/tree.ts';
import type { ClockingBlock } from './tree.ts';

const membersAround = ({ scopes }: AssertionSite): Node[] => scopes.flatMap(({ members = [] }) => members);

function clockingBlocks(site: AssertionSite): ClockingBlock[] {
  return membersAround(site).filter(({ kind }) => kind === 'ClockingBlock') as ClockingBlock[];
}

export function defaultClock(site: AssertionSite): Node | undefined {
  const blocks = clockingBlocks(site);
  const declared = blocks.find(({ isDefault }) => isDefault);
  if (declared || blocks.length === 0) return declared?.event;
  // The tree does not show a default that names a block declared elsewhere.
  const code = site.moduleText().replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ' ');
  const named = /\bdefault\s+clocking\s+([\w$]+)\s*;|\bend(?:module|interface|program|checker)\b/.exec(code)?.[1];
  return blocks.find(({ name }) => name === named)?.event;
}

export function defaultDisable(site: AssertionSite): Node | undefined {
  return membersAround(site).find(({ kind }) => kind === 'defaultDisable')?.expr;
}

/** The clock of the block in which a sequence or property is declared, if it is declared in one. */
export function clockOfDeclaration(address: number, site: AssertionSite): Node | undefined {
  return clockingBlocks(site).find(({ members }) => members?.some(({ addr }) => addr === address))?.event;
}

/** `event` itself, unless it names a clocking block. */
export function eventOf(event: Node, site: AssertionSite): Node {
  const { expr } = event;
  if (expr?.subroutine === '$global_clock')
    return clockingBlocks(site).find(({ isGlobal }) => isGlobal)?.event ?? event;
  const named = expr?.kind === 'ArbitrarySymbol' ? site.lookUp(expr.symbol) : undefined;
  return named?.kind === 'ClockingBlock' ? (named as ClockingBlock).event : event;
}
