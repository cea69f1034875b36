import type { EffortOptions, ModelOptions, SourceOptions } from '../options.ts';

export interface EquivOptions extends SourceOptions, Pick<ModelOptions, 'assume' | 'reset' | 'init'>, EffortOptions {
  /** `--map`, each `A=B`: a port of each side, some bits of one, or a constant. */
  maps?: string[];
  /** Ports and globals to leave out. `*` matches any text. */
  ignore?: string[];
  /** How many cycles later one side gives its results. */
  latency?: number;
  hold?: boolean;
  /** The name of the port, or of one on each side. */
  start?: string[];
  done?: string[];
  /** `--case`: conditions by which to split the proof, or `classes` for the classes of the float inputs. */
  cases?: string[];
  /** For `ieee:`: one mode, or the mode for each value of its port `rm`. */
  rounding?: string[];
  tininess?: 'before' | 'after';
  /** Compare the bits of NaNs too. */
  exactNan?: boolean;
}
