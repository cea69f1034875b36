import { type Command as Commander, Option } from 'commander';
import type { Flag } from './flags.ts';

export interface Command<Options = never> {
  /** The name and the arguments, as commander reads them. */
  usage: string;
  summary: string;
  examples: string[];
  flags: Record<string, Flag>;
  /** Puts arguments that commander cannot read into a form that it can. */
  respell?(args: string[]): string[];
  /** Gets the arguments, and the flags under their keys. Returns the exit code. Loads its job only when it runs. */
  run(args: string[], options: Options): Promise<number>;
}

class KeyedOption extends Option {
  key = '';

  override attributeName(): string {
    return this.key;
  }
}

function optionOf([key, { syntax, help, parse, choices }]: [string, Flag]): Option {
  // Commander would read `--no-x` as a second form of `--x`.
  const option = Object.assign(new KeyedOption(syntax, help), { key, negate: false });
  if (choices) option.choices(choices);
  return (parse ? option.argParser(parse as (text: string, previous: unknown) => unknown) : option).hideHelp(
    help === '',
  );
}

export function register(program: Commander, command: Command, onExit: (code: number) => void): void {
  const entry = program.command(command.usage).description(command.summary);
  for (const flag of Object.entries(command.flags)) entry.addOption(optionOf(flag));
  entry.addHelpText('after', `\nExamples:\n${command.examples.map((example) => `  bitproof ${example}`).join('\n')}`);
  entry.action(async () => onExit(await command.run(entry.args, entry.opts() as never)));
}
