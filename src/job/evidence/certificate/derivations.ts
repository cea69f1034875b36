import type { Finding } from '../../../engine/engine.ts';
import type { Proof } from '../../../model/system/proof.ts';

export interface Derivation {
  proof: Proof;
  goals: number[];
}

/** The proofs of one problem in the order in which they came, so that each rests only on those before it. */
export class Derivations {
  readonly all: Derivation[] = [];
  private readonly latest = new Map<string, Derivation>();

  /** Of the goals that one proof covers, only the first comes with it. */
  note({ property, proof }: Finding & { kind: 'proved' }, engine: string): void {
    if (proof) {
      this.all.push({ proof, goals: [] });
      this.latest.set(engine, this.all[this.all.length - 1]);
    }
    this.latest.get(engine)?.goals.push(property);
  }
}
