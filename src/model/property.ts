import type { Location } from '../base/location.ts';

/** The built-in checks that `--checks` names. */
export type Check = 'bounds' | 'pointer' | 'overflow' | 'division' | 'shift' | 'deadlock' | 'leak';

export type PropertyKind =
  | 'assertion'
  | Check
  /** A `throw`, a trap, or code that is marked unreachable. Always checked. */
  | 'abort'
  /** Should be reachable. Reaching it is `covered`; a proof that it cannot be reached is `uncovered`. */
  | 'cover'
  /** A cap of bitproof's own. Reaching it leaves the result `unknown`. */
  | 'limit'
  /** Code that bitproof cannot model. Reaching it refuses the input, with `description` and `hint` as the error. */
  | 'unsupported'
  /** If it cannot be reached, its `parent` holds vacuously, and `description` says why. */
  | 'trigger';

/** What a report knows of a property. The model that lists it says when it fails. */
export interface Property {
  /** Unique in its model, such as `main.assertion.1` or `top.fifo.no_overflow`. */
  name: string;
  kind: PropertyKind;
  /** One line in the user's words, such as `assertion x <= 3`. */
  description: string;
  location?: Location;
  hint?: string;
  /**
   * The property that this one is a part of, and under whose name it is reported. A part of the parent's own kind
   * decides it together with it, as the liveness half of an assertion does. A `limit` concerns its parent alone.
   */
  parent?: string;
}

/** The positions of each property's parts, by its name. */
export function partsByParent(properties: readonly Property[]): Map<string, number[]> {
  const parts = new Map<string, number[]>();
  for (const [position, { parent }] of properties.entries()) {
    if (parent !== undefined) parts.set(parent, [...(parts.get(parent) ?? []), position]);
  }
  return parts;
}

/** Whether runs end unexplored where this is reached. */
export function losesPaths({ kind }: Property): boolean {
  return kind === 'limit' || kind === 'unsupported';
}
