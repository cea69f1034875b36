// The library. Everything exported here is a promise to users, so it stays small.
import { type Report, toReport } from '../report/json.ts';
import { runCheck } from './check.ts';
import { type EquivOptions, runEquiv } from './equiv.ts';
import { type ExportOptions, runExport } from './export.ts';
import { type ExprOptions, type ExprReport, runExpr } from './expr.ts';
import type { CheckOptions } from './options.ts';
import { type RangeOptions, type RangeReport, runRange } from './range.ts';

export { UserError } from '../base/diagnostic.ts';
export { type SolveOptions, type SolveReport, solve } from './solve.ts';
export type { CheckOptions, EquivOptions, ExportOptions, ExprOptions, ExprReport, RangeOptions, RangeReport, Report };

/** As `bitproof check --json`. Rejects with a `UserError` for bad input or options. */
export async function check(files: string[], options: CheckOptions = {}): Promise<Report> {
  return toReport(await runCheck(files, options, {}));
}

/** As `bitproof equiv --json`. Each side is `FILE[,FILE...][:NAME]` or `ieee:OPERATION`. */
export async function equiv(first: string, second: string, options: EquivOptions = {}): Promise<Report> {
  return toReport(await runEquiv(first, second, options, {}));
}

/** As `bitproof export`. Only binary AIGER comes as bytes. */
export function exportModel(files: string[], options: ExportOptions): Promise<string | Uint8Array> {
  return runExport(files, options, {});
}

/** As `bitproof expr --json`. */
export async function expr(text: string, options: ExprOptions = {}): Promise<ExprReport> {
  return runExpr(text, options, {});
}

/** As `bitproof range --json`. */
export async function range(files: string[], options: RangeOptions): Promise<RangeReport> {
  return runRange(files, options, {});
}
