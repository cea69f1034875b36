// A system of single bits and two-input conjunctions, numbered as binary AIGER demands: variable 0 is false, and then
// come the inputs, the latches and the gates. A literal is twice its variable, plus one if negated.

export interface Named {
  name: string;
  literal: number;
}

export interface GateSystem {
  inputs: string[];
  /** `init` is 0, 1, or the latch's own literal if it starts free. */
  latches: { name: string; next: number; init: number }[];
  /** Two literals a gate, both of earlier variables. */
  gates: number[];
  outputs: Named[];
  bad: Named[];
  constraints: Named[];
  justice: { name: string; literals: number[] }[];
  fairness: Named[];
}
