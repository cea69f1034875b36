// Functions of up to four variables, as truth tables of 16 bits.

export const ALWAYS = 0xffff;
/** The table of each variable. */
export const VARIABLE: readonly number[] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

export function cofactor(table: number, variable: number, value: boolean): number {
  const half = table & (value ? VARIABLE[variable] : ~VARIABLE[variable]);
  return half | (value ? half >> (1 << variable) : half << (1 << variable));
}

export function dependsOn(table: number, variable: number): boolean {
  return ((table ^ (table >> (1 << variable))) & ~VARIABLE[variable] & ALWAYS) !== 0;
}

/** Exchanges a variable with the next. */
export function swapWithNext(table: number, variable: number): number {
  const up = VARIABLE[variable] & ~VARIABLE[variable + 1];
  const distance = 1 << variable;
  return (table & ~(up | (up << distance))) | ((table & up) << distance) | ((table >> distance) & up);
}

/** A product of literals: bit 2v says that variable v is true, and bit 2v + 1 that it is false. */
export type Cube = number;

const covers = new Map<number, readonly Cube[]>();

/** An irredundant sum of products, by the recursion of Minato and Morreale. */
export function coverOf(table: number): readonly Cube[] {
  let cover = covers.get(table);
  if (!cover) {
    const cubes: Cube[] = [];
    coverBetween(table, table, 3, 0, cubes);
    cover = cubes;
    covers.set(table, cover);
  }
  return cover;
}

/** Adds cubes, each extending `prefix`, for a function from `lower` to `upper`, and returns that function. */
function coverBetween(lower: number, upper: number, variable: number, prefix: Cube, cubes: Cube[]): number {
  if (lower === 0) return 0;
  if (upper === ALWAYS) {
    cubes.push(prefix);
    return ALWAYS;
  }
  const [lower0, lower1] = [cofactor(lower, variable, false), cofactor(lower, variable, true)];
  const [upper0, upper1] = [cofactor(upper, variable, false), cofactor(upper, variable, true)];
  const only0 = coverBetween(lower0 & ~upper1, upper0, variable - 1, prefix | (2 << (2 * variable)), cubes);
  const only1 = coverBetween(lower1 & ~upper0, upper1, variable - 1, prefix | (1 << (2 * variable)), cubes);
  const both = coverBetween((lower0 & ~only0) | (lower1 & ~only1), upper0 & upper1, variable - 1, prefix, cubes);
  return (only0 & ~VARIABLE[variable]) | (only1 & VARIABLE[variable]) | both;
}
