/** A property that has no monitor. Whoever knows where the property stands turns this into an input error. */
export class Unsupported extends Error {
  readonly hint: string;

  constructor(message: string, hint: string) {
    super(message);
    this.hint = hint;
  }
}

const MOST_STATES = 100_000;

export function checkSize(states: number): void {
  if (states <= MOST_STATES) return;
  throw new Unsupported(
    `the monitor of this property would have more than ${MOST_STATES} states`,
    'Count long delays in a register, and assert on that register.',
  );
}
