// The options of the library. Each is the command-line flag of the same name, in camel case.

/** How to read the input files. */
export interface SourceOptions {
  /** The language of every file, where extensions do not say. */
  lang?: string;
  top?: string;
  function?: string;
  target?: string;
  /** `--cflag`: more flags for the C compiler. */
  cflags?: string[];
  /** `-I` */
  includes?: string[];
  /** `-D`, each `NAME` or `NAME=VALUE` */
  defines?: string[];
  /** `-y` */
  libraries?: string[];
  /** `-f` */
  fileLists?: string[];
  /** `--param`, each `NAME=VALUE` */
  params?: string[];
  /** `--clock`, each `NAME` or `NAME:PERIOD` */
  clocks?: string[];
  /** `--black-box`: functions and modules without a body that may do anything. */
  blackBoxes?: string[];
  /** `all`, `none`, or names of built-in checks. */
  checks?: string[];
  mallocMayFail?: boolean;
}

/** Which runs count, and what must hold on them. */
export interface ModelOptions {
  assume?: string[];
  assert?: string[];
  cover?: string[];
  reset?: string;
  init?: 'declared' | 'zero' | 'any';
}

/** How firmware reaches its design. */
export interface FirmwareOptions {
  /** Each `RANGE=READ,WRITE` */
  mmio?: string[];
  portIo?: string[];
  /** `--irq`, each `CONDITION=HANDLER` */
  irqs?: string[];
  idle?: number;
}

/** How far and how hard to look. */
export interface EffortOptions {
  bound?: number;
  unwind?: number;
  /** `--property`: decide only these. `*` matches any text. */
  properties?: string[];
  /** In seconds. */
  timeout?: number;
  jobs?: number;
  /** `--engine` */
  engines?: string[];
  solver?: string;
  /** Stops the job, which then gives the verdicts that it has. */
  signal?: AbortSignal;
}

export interface CheckOptions extends SourceOptions, ModelOptions, FirmwareOptions, EffortOptions {}
