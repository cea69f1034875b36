/** Longer names are compared by their ends, since the work grows with the square of the length. */
const LONGEST = 100;

const comparable = (name: string): string => name.slice(-LONGEST).toLowerCase();

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** A hint for an unknown name: the nearest known one if it looks like a slip, else the first few known ones. */
export function suggest(name: string, known: Iterable<string>): string {
  const ranked = [...known]
    .map((candidate) => ({ candidate, distance: editDistance(comparable(name), comparable(candidate)) }))
    .sort((a, b) => a.distance - b.distance);
  if (ranked.length === 0) return 'There are none to choose from.';
  if (ranked[0].distance <= Math.max(2, comparable(name).length / 3)) return `Did you mean '${ranked[0].candidate}'?`;
  const shown = ranked.slice(0, 8).map(({ candidate }) => candidate);
  return `Choose from: ${shown.join(', ')}${ranked.length > shown.length ? ', ...' : '.'}`;
}
