/** A formula in conjunctive normal form, with the literals of DIMACS. */
export interface Clauses {
  variables: number;
  /** Each clause ends in 0. */
  literals: number[];
  /** Which variable stands for which bit of the model. */
  names: Map<number, string>;
}
