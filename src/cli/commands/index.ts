import type { Command } from '../command.ts';
import { checkCommand } from './check.ts';
import { equivCommand } from './equiv.ts';
import { exportCommand } from './export.ts';
import { hwCbmcCommand } from './hw-cbmc.ts';
import { solveCommand } from './solve.ts';

export const commands: Command[] = [checkCommand, equivCommand, solveCommand, exportCommand, hwCbmcCommand];
