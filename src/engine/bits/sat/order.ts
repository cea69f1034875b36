// Which variable to decide next: the one that was most recently in a conflict. A queue does this with no work when a
// query starts, where a heap would have to be filled. After Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes".

export class Order {
  /** The queue runs from `front` through `behind` to variable 0. */
  private front = 0;
  private readonly behind: Int32Array;
  private readonly ahead: Int32Array;
  /** Higher towards the front. */
  private readonly stamps: Float64Array;
  private stamp = 0;
  /** No variable ahead of this one is open. */
  private cursor = 0;

  /** At first inputs and latches lead, since their values settle all gates without a conflict. */
  constructor(variables: number) {
    this.behind = new Int32Array(variables);
    this.ahead = new Int32Array(variables);
    this.stamps = new Float64Array(variables);
    for (let variable = variables - 1; variable > 0; variable--) this.putInFront(variable);
  }

  /** Call this whenever variables have been unassigned. */
  rewind(): void {
    this.cursor = this.front;
  }

  /** The open variable nearest to the front, or 0. */
  next(values: Int8Array): number {
    let variable = this.cursor;
    while (variable !== 0 && values[2 * variable] !== 0) variable = this.behind[variable];
    this.cursor = variable;
    return variable;
  }

  /** Moves the first `count` of these variables to the front, in the order that they had. Sorts them. */
  bump(variables: Int32Array, count: number): void {
    const { stamps, behind, ahead } = this;
    for (let gap = count > 40 ? 40 : 4; gap > 0; gap = (gap / 3) | 0) {
      for (let i = gap; i < count; i++) {
        const variable = variables[i];
        let j = i;
        for (; j >= gap && stamps[variables[j - gap]] > stamps[variable]; j -= gap) variables[j] = variables[j - gap];
        variables[j] = variable;
      }
    }
    for (let i = 0; i < count; i++) {
      const variable = variables[i];
      if (variable === this.front) continue;
      behind[ahead[variable]] = behind[variable];
      ahead[behind[variable]] = ahead[variable];
      this.putInFront(variable);
    }
  }

  private putInFront(variable: number): void {
    this.behind[variable] = this.front;
    this.ahead[this.front] = variable;
    this.front = variable;
    this.stamps[variable] = ++this.stamp;
  }
}
