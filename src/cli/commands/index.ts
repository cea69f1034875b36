import type { Command } from '../command.ts';
import { checkCommand } from './check.ts';
import { equivCommand } from './equiv.ts';
import { exportCommand } from './export.ts';
import { exprCommand } from './expr.ts';
import { hwCbmcCommand } from './hw-cbmc.ts';
import { rangeCommand } from './range.ts';
import { solveCommand } from './solve.ts';

export const commands: Command[] = [
  checkCommand,
  equivCommand,
  solveCommand,
  exprCommand,
  rangeCommand,
  exportCommand,
  hwCbmcCommand,
];
