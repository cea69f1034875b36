// How each public corpus is run and judged. A row is a line of its expected.tsv. `judge` and a peer give `right`,
// `wrong` or `miss`.
import { join } from 'node:path';
import { bitproof, isInstalled, measure } from './measure.js';

const words = (text) => (text === '-' ? [] : text.split(' ').filter(Boolean));

function byExitCode(expected, { code }) {
  if (code !== 0 && code !== 10) return 'miss';
  return code === Number(expected) ? 'right' : 'wrong';
}

const statusesOfLabel = { PROVED: ['proved', 'bounded', 'covered'], REFUTED: ['refuted', 'uncovered'] };

function byLabels(row, run) {
  const outcome = byExitCode(row.exit, run);
  if (outcome !== 'right') return outcome;
  const { properties } = JSON.parse(run.stdout);
  const outcomes = words(row.properties ?? '').map((entry) => {
    const [label, verdict] = entry.split('=');
    const named = properties.filter(({ name }) => label === '*' || name === label || name.endsWith(`.${label}`));
    if (named.some(({ status }) => statusesOfLabel[verdict]?.includes(status))) return 'right';
    return named.some(({ status }) => status !== 'unknown') && verdict in statusesOfLabel ? 'wrong' : 'miss';
  });
  return ['wrong', 'miss'].find((each) => outcomes.includes(each)) ?? 'right';
}

function cbmcPeer(args, expected) {
  return {
    name: 'cbmc',
    takes: () => isInstalled('cbmc'),
    run: async (row, options) => {
      const run = await measure(['cbmc', ...args(row)], options);
      return { ...run, outcome: byExitCode(expected(row), run) };
    },
  };
}

/** One core proves while the other searches, and the first answer ends both. */
const abcPeer = {
  name: 'abc',
  takes: (row) => row.file.endsWith('.aig') && isInstalled('berkeley-abc'),
  run: async (row, options) => {
    const control = new AbortController();
    const runs = ['dc2; scorr; pdr', 'bmc3'].map(async (steps) => {
      const run = await measure(['berkeley-abc', '-c', `read ${row.file}; fold; strash; ${steps}`], {
        ...options,
        signal: control.signal,
      });
      const answer = /Property proved/.test(run.stdout) ? 'safe' : /was asserted in frame/.test(run.stdout) && 'unsafe';
      if (answer) control.abort();
      return { ...run, outcome: answer ? (answer === row.expected ? 'right' : 'wrong') : 'miss' };
    });
    const ended = await Promise.all(runs);
    return ended.find(({ outcome }) => outcome !== 'miss') ?? ended[0];
  },
};

const cbmcArgs = (row) => ['--no-standard-checks', ...words(row.options), row.file];
const svcompExit = (row) => (row.expected === 'true' ? 0 : 10);

export const corpora = {
  'hw-cbmc': {
    folder: (row, corpus) => join(corpus, row.folder),
    command: (row) => bitproof('hw-cbmc', ...words(row.arguments)),
    judge: (row, run) => byExitCode(row.exit, run),
  },
  cbmc: {
    command: (row) => bitproof('hw-cbmc', ...cbmcArgs(row)),
    judge: (row, run) => byExitCode(row.exit_code, run),
    peers: [cbmcPeer(cbmcArgs, (row) => row.exit_code)],
  },
  svcomp: {
    command: (row) => bitproof('check', row.file, '--target', 'i386', '--checks', 'none'),
    judge: (row, run) => byExitCode(svcompExit(row), run),
    peers: [cbmcPeer((row) => ['--no-standard-checks', '--32', row.file], svcompExit)],
  },
  ebmc: {
    command: (row) =>
      bitproof(
        'check',
        row.file,
        '--json',
        ...(row.top ? ['--top', row.top] : []),
        ...(row.bound ? ['--bound', row.bound] : []),
      ),
    judge: byLabels,
  },
  hwmcc: {
    command: (row) => bitproof('check', row.file),
    judge: (row, run) => byExitCode(row.expected === 'safe' ? 0 : 10, run),
    peers: [abcPeer],
  },
};
