// Flags in, exit code out. Every error ends here, as one message.
import { Command as Commander, CommanderError } from 'commander';
import { Stopped } from '../base/deadline.ts';
import { type Diagnostic, formatDiagnostic, UserError } from '../base/diagnostic.ts';
import { limits } from '../base/limits.ts';
import { isOutOfMemory } from '../base/memory.ts';
import { manifest } from '../base/package.ts';
import type { StopCause } from '../base/supervision.ts';
import { errorReport } from '../report/json.ts';
import { register } from './command.ts';
import { commands } from './commands/index.ts';
import { exitCodes } from './exit.ts';

export async function dispatch(args: string[]): Promise<number> {
  let exitCode = 0;
  const program = new Commander('bitproof')
    .description('A bit-precise verifier for hardware and the software around it.')
    .version(manifest.version)
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  for (const command of commands) {
    register(program, command, (code) => {
      exitCode = code;
    });
  }
  const respell = commands.find(({ usage }) => usage.split(' ')[0] === args[0])?.respell;
  await program.parseAsync(respell ? [args[0], ...respell(args.slice(1))] : args, { from: 'user' });
  return exitCode;
}

const stops: Record<StopCause, Diagnostic> = {
  memory: { message: 'memory ran out', hint: 'Try a smaller --bound, or a part of the design.' },
  timeout: { message: 'time ran out', hint: 'Try a longer --timeout.' },
  interrupted: { message: 'interrupted' },
};

function stopOf(error: unknown): Diagnostic | undefined {
  if (typeof error === 'string') return stops[error as StopCause];
  if (error instanceof Stopped) return { message: 'stopped before there was an answer' };
  return isOutOfMemory(error) ? stops.memory : undefined;
}

function explain(error: unknown, args: string[]): ['usage' | 'input' | 'internal', Diagnostic] {
  if (error instanceof UserError) return [error.kind, error];
  if (error instanceof RangeError && /call stack/.test(error.message))
    return ['input', { message: 'the input is past the limit on the depth of nesting', hint: limits.nesting.hint }];
  if (error instanceof CommanderError) {
    const [message, suggestion] = error.message.replace(/^error: /, '').split('\n');
    const command = commands.some(({ usage }) => usage.split(' ')[0] === args[0]) ? `${args[0]} ` : '';
    return ['usage', { message, hint: suggestion?.slice(1, -1) ?? `See 'bitproof ${command}--help'.` }];
  }
  const text = error instanceof Error ? (error.stack ?? error.message) : String(error);
  if (process.env.BITPROOF_DEBUG) return ['internal', { message: text }];
  const message = `a fault of bitproof's own: ${text.split('\n')[0].replace(/^Error: /, '')}`;
  return ['internal', { message, hint: 'Please report it, with the input and with what BITPROOF_DEBUG=1 prints.' }];
}

export function failure(error: unknown, args: string[]): number {
  // Commander has printed the help or the version.
  if (error instanceof CommanderError && /help|version/.test(error.code)) return error.exitCode;
  const [kind, diagnostic] = explain(error, args);
  const stop = kind === 'internal' ? stopOf(error) : undefined;
  const shown = stop ?? diagnostic;
  process.stderr.write(`${formatDiagnostic('error', shown)}\n`);
  if (args.includes('--json')) process.stdout.write(`${JSON.stringify(errorReport(kind, shown))}\n`);
  return stop ? exitCodes.inconclusive : exitCodes[kind];
}
