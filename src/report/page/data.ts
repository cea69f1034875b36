// What the page is given. This folder runs in the reader's browser, and imports nothing from the rest of bitproof.

export interface PageData {
  files: { name: string; text: string }[];
  traces: PageTrace[];
}

/** `file` is a position in `PageData.files`. */
export interface Place {
  file: number;
  line: number;
}

export interface PageTrace {
  title: string;
  summary: string[];
  /** 0 if there is no hardware. */
  cycles: number;
  loopStart?: number;
  /** The causes of the failure come first. */
  waves: PageWave[];
  /** The last is the failure itself. */
  steps: PageStep[];
}

export interface PageWave {
  name: string;
  role: string;
  width: number;
  signed: boolean;
  relevant: boolean;
  isCause: boolean;
  place?: Place;
  /** The cycle in which each value starts. */
  starts: number[];
  /** In hexadecimal, or null where it does not matter. */
  values: (string | null)[];
}

export interface PageStep {
  kind: string;
  text: string;
  cycle?: number;
  place?: Place;
}
