// B-cubing, by Babić, Bingham and Hu, "B-Cubing: New Possibilities for Efficient SAT-Solving". The first branch of a
// decision ends covered by cubes without models. A cube that does not mention the decision has no model in the second
// branch either, so that branch need only search within the others. Their disjunction is the B-cube, and any cover of
// it will do: with room for one cube only, this is supercubing.

export type Cube = readonly number[];

/** Adds to a disjunction of at most `room` cubes. Without room, the most similar one widens to cover the new one. */
export function addCube(cubes: Cube[], cube: Cube, room: number): void {
  const literals = new Set(cube);
  let nearest = 0;
  let common: Cube = [];
  for (const [i, other] of cubes.entries()) {
    const shared = other.filter((literal) => literals.has(literal));
    if (shared.length === other.length) return;
    if (shared.length > common.length) [nearest, common] = [i, shared];
  }
  const hasRoom = cubes.length < room && common.length < cube.length;
  if (hasRoom) cubes.push(cube);
  else if (common.length > 0) cubes[nearest] = common;
  else cubes.splice(0, cubes.length, []);
}

export const isEverything = (cubes: readonly Cube[]): boolean => cubes.length === 1 && cubes[0].length === 0;

/**
 * The guard of the algorithm. A first branch has been searched only within the obligations, each a disjunction of
 * cubes. It says something about the second only if the obligations ask no more of that one, as is plain if no cube
 * has the second literal.
 */
export function mayPrune(obligations: readonly (readonly Cube[])[], second: number): boolean {
  return obligations.every((cubes) => cubes.every((cube) => !cube.includes(second)));
}

/** An unassigned literal that all the cubes have. */
export function forcedLiteral(cubes: readonly Cube[], values: Int32Array): number | undefined {
  return cubes[0].find((literal) => values[literal] === 0 && cubes.every((cube) => cube.includes(literal)));
}
