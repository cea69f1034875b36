import type { Location } from '../../base/location.ts';

/** Thrown where a program has no transition system of a fixed size. The message completes "because". */
export class Unfit extends Error {
  readonly location?: Location;

  constructor(cause: string, location?: Location) {
    super(cause);
    this.location = location;
  }
}
