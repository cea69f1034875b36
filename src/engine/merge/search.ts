// Looks for a run on which a check fails. Nearly all checks are easy, so all are tried in one query, and only a query
// that runs out of its budget is halved. A property with a query that is hard on its own is set aside, and so takes no
// time from the others.
import type { Event } from '../../exec/ledger.ts';
import type { Oracle } from '../../exec/oracle.ts';
import type { Budget } from '../../solver/solver.ts';

export interface Search {
  oracle: Oracle;
  budget: Budget;
  isWanted(property: number): boolean;
  /** The oracle's model shows that these properties' events happen. */
  found(properties: number[]): void;
}

/** Returns the properties that it could not decide. */
export function search(events: readonly Event[], { oracle, budget, isWanted, found }: Search): Set<number> {
  const hard = new Set<number>();
  const done = new Set<number>();
  const groups = [events];
  for (let next = groups.pop(); next; next = groups.pop()) {
    const group = next.filter(
      ({ property, when }) =>
        isWanted(property) && !hard.has(property) && !done.has(property) && !oracle.isImpossible(when),
    );
    const answer = oracle.any(
      group.map(({ when }) => when),
      budget,
    );
    if (answer === 'sat') {
      const properties = new Set(group.filter(({ when }) => oracle.model(when)).map(({ property }) => property));
      if (properties.size === 0) throw new Error('the model of the solver satisfies no condition of its query');
      found([...properties]);
      for (const property of properties) done.add(property);
      groups.push(group);
    } else if (answer === 'unknown' && group.length === 1) hard.add(group[0].property);
    else if (answer === 'unknown') groups.push(group.slice(group.length >> 1), group.slice(0, group.length >> 1));
  }
  return hard;
}
