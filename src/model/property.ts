import type { Location } from '../base/location.ts';

/** The built-in checks that `--checks` names. */
export type Check = 'bounds' | 'pointer' | 'overflow' | 'division' | 'shift' | 'leak';

export type PropertyKind =
  | 'assertion'
  | Check
  /** Should be reachable. Reaching it is `covered`; a proof that it cannot be reached is `uncovered`. */
  | 'cover'
  /** A cap of bitproof's own. Reaching it leaves the result `unknown`. */
  | 'limit'
  /** Code that bitproof cannot model. Reaching it refuses the input, with `description` and `hint` as the error. */
  | 'unsupported'
  /** Never shown. If it cannot be reached, the property named by `parent` holds vacuously. */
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
  parent?: string;
}
