/** How the user's language sees some bits, so that a trace can name and print them. Sizes are in bits. */
export type SourceType = { name: string; bits: number } & (
  | { kind: 'integer'; signed: boolean; enumerators?: Map<bigint, string> }
  | { kind: 'bool' }
  | { kind: 'float'; exponentBits: number; fractionBits: number }
  | { kind: 'pointer'; target?: SourceType; constant?: boolean }
  | { kind: 'array'; element: SourceType; length?: number }
  | { kind: 'struct' | 'union'; fields: Field[] }
  | { kind: 'opaque' }
);

export interface Field {
  /** Empty for an anonymous member or a base class. */
  name: string;
  type: SourceType;
  /** From the start of the struct, in bits. */
  offset: number;
  /** Set for a bit-field. */
  bitFieldWidth?: number;
}
