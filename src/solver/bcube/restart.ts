// The restarts of HyperSAT's RR variant: at random, and only while two measures of progress stand still.

const FIRST_INTERVAL = 200;
/** Each restart lengthens the interval, so some search runs to its end. */
const GROWTH = 1.05;
const LEAST_GAIN = 0.01;

export class Restarts {
  private interval = FIRST_INTERVAL;
  private conflicts = 0;
  private shallowest = Infinity;
  private covered = 0;
  private seed = 1;

  /** Called at each conflict. `flipped` gives, for each real decision from the root down, whether it has been flipped. */
  isDue(flipped: () => boolean[]): boolean {
    if (++this.conflicts < this.interval) return false;
    this.conflicts = 0;
    const path = flipped();
    const shallowest = path.includes(true) ? path.indexOf(true) : Infinity;
    const covered = path.reduce((sum, isFlipped, depth) => sum + (isFlipped ? 2 ** -(depth + 1) : 0), 0);
    const stalls = shallowest >= this.shallowest && covered < this.covered + LEAST_GAIN;
    this.seed = (this.seed * 48271) % 0x7fffffff;
    const restarts = stalls && this.seed % 4 !== 0;
    [this.shallowest, this.covered] = restarts ? [Infinity, 0] : [shallowest, covered];
    if (restarts) this.interval *= GROWTH;
    return restarts;
  }
}
