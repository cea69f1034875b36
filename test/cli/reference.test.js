// docs/flags.md is written from the table of flags. After a change to that table, run `npx vitest run reference -u`.
import { expect, test } from 'vitest';
import { packagePath } from '../../src/base/package.ts';
import { commands } from '../../src/cli/commands/index.ts';

const cell = (text) => text.replace(/[|*]/g, '\\$&');

function table(flags) {
  const row = ({ syntax, help, choices }) =>
    `| \`${syntax}\` | ${cell(help)}${choices ? `: ${choices.map((each) => `\`${each}\``).join(', ')}` : ''} |`;
  return ['| Flag | Meaning |', '|---|---|', ...flags.map(row)].join('\n');
}

function reference() {
  const described = new Set();
  const sections = commands.map(({ usage, summary, examples, flags }) => {
    const shown = Object.values(flags).filter(({ help }) => help !== '');
    const [again, own] = [shown.filter((flag) => described.has(flag)), shown.filter((flag) => !described.has(flag))];
    for (const flag of own) described.add(flag);
    return [
      `## \`${usage}\``,
      `${summary[0].toUpperCase()}${summary.slice(1)}.`,
      ['```text', ...examples.map((example) => `bitproof ${example}`), '```'].join('\n'),
      own.length > 0 && table(own),
      again.length > 0 && `As above: ${again.map(({ syntax }) => `\`${syntax.split(' <')[0]}\``).join(', ')}.`,
    ];
  });
  const head = [
    '# Commands and flags',
    'A flag means the same in every command. `bitproof COMMAND --help` prints the same table.',
  ];
  return `${[...head, ...sections.flat()].filter(Boolean).join('\n\n')}\n`;
}

test('the reference of flags is up to date', async () => {
  await expect(reference()).toMatchFileSnapshot(packagePath('docs', 'flags.md'));
});
