// Flags in, exit code out. Every error ends here, as one message.
import { Command as Commander, CommanderError } from 'commander';
import { type Diagnostic, formatDiagnostic, UserError } from '../base/diagnostic.ts';
import { isOutOfMemory } from '../base/memory.ts';
import { manifest } from '../base/package.ts';
import { errorReport } from '../report/json.ts';
import { register } from './command.ts';
import { commands } from './commands/index.ts';
import { exitCodes } from './exit.ts';

async function main(args: string[]): Promise<number> {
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
  await program.parseAsync(args, { from: 'user' });
  return exitCode;
}

function explain(error: unknown, args: string[]): ['usage' | 'input' | 'internal', Diagnostic] {
  if (error instanceof UserError) return [error.kind, error];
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

function failure(error: unknown, args: string[]): number {
  // Commander has printed the help or the version.
  if (error instanceof CommanderError && /help|version/.test(error.code)) return error.exitCode;
  const [kind, diagnostic] = explain(error, args);
  const memory = kind === 'internal' && isOutOfMemory(error);
  const shown = memory
    ? { message: 'memory ran out', hint: 'Try a smaller --bound, or a part of the design.' }
    : diagnostic;
  process.stderr.write(`${formatDiagnostic('error', shown)}\n`);
  if (args.includes('--json')) process.stdout.write(`${JSON.stringify(errorReport(kind, shown))}\n`);
  return memory ? exitCodes.inconclusive : exitCodes[kind];
}

/** Does not wait for threads that are being stopped, but lets the output drain. */
function leave(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}

const args = process.argv.slice(2);
// A reader such as `head` may close the pipe early. The exit code still tells the verdict.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.on('uncaughtException', (error) => leave(failure(error, args)));
leave(await main(args).catch((error) => failure(error, args)));
