// Switches for the optional techniques, so that a benchmark can tell what each one gains and a test can try each alone.

export const TECHNIQUES = [
  'branches',
  'equalities',
  'substitute',
  'intervals',
  'embed',
  'normalise',
  'unconstrained',
  'narrow',
  'prover',
] as const;

export type Technique = (typeof TECHNIQUES)[number];

/** All are on but those that BITPROOF_WITHOUT lists, with commas between them. */
export function isOn(technique: Technique): boolean {
  return !process.env.BITPROOF_WITHOUT?.split(',').includes(technique);
}
