// C32SAT's flags and result lines.
import { usageError } from '../../base/diagnostic.ts';
import { decodeText } from '../../base/source.ts';
import type { ExprOptions, ExprReport } from '../../job/expr.ts';
import type { Command } from '../command.ts';
import { exitCodes } from '../exit.ts';
import { effortFlags, reportFlags } from '../flags.ts';
import { printWarning } from '../output.ts';

interface Options extends ExprOptions {
  pretty?: boolean;
  dumpCnf?: boolean;
  verbose?: boolean;
  json?: boolean;
}

const SPELLINGS = new Map<string, string[]>([
  ['-s', ['--mode=satisfiable']],
  ['-t', ['--mode=tautology']],
  ['-ad', ['--mode=always-defined']],
  ['-au', ['--mode=always-undefined']],
  ...[8, 16, 32, 64].map((bits): [string, string[]] => [`-${bits}bits`, [`--bits=${bits}`]]),
  ['-allow-overflow', ['--allow-overflow']],
  ['-disallow-overflow', []],
  ['-dump-cnf', ['--dump-cnf']],
  ['-p', ['--pretty']],
  ['-v', ['--verbose']],
  ['-h', ['--help']],
]);

/** Any other argument with one leading dash is an expression, such as `-3 >> x`. */
function respell(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const given = args.slice(0, end);
  const isExpression = (arg: string): boolean => /^-[^-]/.test(arg) && !SPELLINGS.has(arg);
  const isOverruled = (arg: string, i: number): boolean =>
    /^--?allow-overflow$/.test(arg) && given.includes('-disallow-overflow', i);
  const flags = given.filter((arg, i) => !isExpression(arg) && !isOverruled(arg, i));
  return [
    ...flags.flatMap((arg) => SPELLINGS.get(arg) ?? arg),
    '--',
    ...given.filter(isExpression),
    ...args.slice(end + 1),
  ];
}

function resultText({ mode, answer, reason, assignment }: ExprReport): string {
  if (answer === 'unknown') return `UNKNOWN (${reason})\n`;
  const not = answer === 'yes' ? '' : 'NOT ';
  const verdict = {
    satisfiable: `FORMULA IS ${not && 'UN'}SATISFIABLE`,
    tautology: `FORMULA IS ${not}TAUTOLOGICAL`,
    'always-defined': `THE RESULT OF THE FORMULA IS ${not}ALWAYS DEFINED (C99)`,
    'always-undefined': `THE RESULT OF THE FORMULA IS ${not}ALWAYS UNDEFINED (C99)`,
  }[mode];
  if (!assignment) return `${verdict}\n`;
  const values = Object.entries(assignment).map(([name, value]) => `${name} = ${value}\n`);
  return `${verdict}\n${mode === 'satisfiable' ? 'ASSIGNMENT(S)' : 'COUNTER-EXAMPLE'}:\n${values.join('')}`;
}

async function expressionOf([given]: string[]): Promise<string> {
  if (given !== undefined && given !== '-') return given;
  if (given === undefined && process.stdin.isTTY)
    throw usageError('expr needs an expression', "Give it in quotes: bitproof expr 'x + 1 > x'.");
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return decodeText(Buffer.concat(chunks));
}

async function run(args: string[], options: Options): Promise<number> {
  const { pretty, dumpCnf, verbose, json } = options;
  if ([pretty, dumpCnf, json].filter(Boolean).length > 1)
    throw usageError('-p, -dump-cnf and --json each replace the output', 'Give one of them.');
  const [text, { exprClauses, prettyExpr, runExpr }] = await Promise.all([
    expressionOf(args),
    import('../../job/expr.ts'),
  ]);
  const clauses = verbose || dumpCnf ? exprClauses(text, options) : undefined;
  if (verbose && clauses) {
    const { names, gates, variables, literals } = clauses;
    const size = `${variables} variables, ${literals.filter((literal) => literal === 0).length} clauses`;
    process.stderr.write(`AIG: ${names.size} inputs, ${gates} AND nodes\nCNF: ${size}\n`);
  }
  if (pretty) process.stdout.write(prettyExpr(text));
  else if (dumpCnf && clauses) {
    const { writeDimacs } = await import('../../lang/dimacs/write.ts');
    process.stdout.write(writeDimacs(verbose ? clauses : { ...clauses, names: new Map() }));
  } else {
    const report = await runExpr(text, options, { warning: printWarning });
    process.stdout.write(json ? `${JSON.stringify(report)}\n` : resultText(report));
    if (report.answer === 'unknown') return exitCodes.inconclusive;
  }
  return 0;
}

export const exprCommand: Command<Options> = {
  usage: 'expr [expression]',
  summary: "decide an integer expression as C32SAT does, by its rules for undefined values, which are not C's",
  examples: ["expr 'x + y == 62 && x - 6 == 4 * (y - 6)'", "expr -ad 'y != 0 ? x / y : x'"],
  flags: {
    mode: {
      syntax: '--mode <question>',
      help: 'what to ask; also -s (default), -t, -ad and -au',
      choices: ['satisfiable', 'tautology', 'always-defined', 'always-undefined'],
    },
    bits: { syntax: '--bits <n>', help: 'the width: -8bits, -16bits, -32bits (default) or -64bits', parse: Number },
    allowOverflow: {
      syntax: '--allow-overflow',
      help: 'or -allow-overflow: wrap around; under -disallow-overflow (default) an overflow is undefined',
    },
    pretty: { syntax: '--pretty', help: 'or -p: only print the expression' },
    dumpCnf: { syntax: '--dump-cnf', help: 'or -dump-cnf: only print the query as DIMACS' },
    verbose: { syntax: '--verbose', help: 'or -v: print the size of the query, and name its variables in DIMACS' },
    json: reportFlags.json,
    timeout: effortFlags.timeout,
    jobs: effortFlags.jobs,
    solver: effortFlags.solver,
  },
  respell,
  run,
};
