// A concurrent assertion of IEEE 1800, from slang's tree to a directive that `temporal/` makes a monitor of.
import type { Directive } from '../../../temporal/directive.ts';
import type { Term } from '../../../term/term.ts';
import type { AssertionSite } from '../assertion-site.ts';
import { refuse } from './context.ts';
import { defaultClock, defaultDisable, eventOf } from './defaults.ts';
import { type PropertyContext, readDisable, readProperty } from './property.ts';
import { specOf } from './tree.ts';

const KINDS: Record<string, Directive['kind'] | undefined> = {
  Assert: 'assert',
  Assume: 'assume',
  Restrict: 'assume',
  CoverProperty: 'cover',
  CoverSequence: 'cover',
};

export function readConcurrent(site: AssertionSite): Directive {
  const kind = KINDS[site.node.assertionKind];
  let disabled: Term | undefined;
  const context: PropertyContext = {
    site,
    clock: site.clock ? eventOf(site.clock, site) : defaultClock(site),
    bound: new Map(),
    found: { ticks: new Map(), endpoints: [], operands: [] },
    strong: kind === 'cover',
    disable: (condition) => {
      disabled = condition;
    },
  };
  if (!kind) refuse(context, "'expect' makes a process wait, which is not supported", "Use 'assert property'.");
  const formula = readProperty(specOf(site.node), context);
  const fallback = defaultDisable(site);
  const { ticks, endpoints, operands } = context.found;
  const [leadingTick] = ticks.values();
  return {
    kind,
    property: site.property,
    formula: { op: 'clocked', tick: ticks.get(context.clock) ?? leadingTick, formula },
    enabled: site.enabled,
    once: site.initial,
    disabled: disabled ?? (fallback && readDisable(fallback, context)),
    ticks: [...ticks.values()],
    endpoints,
    operands,
  };
}
