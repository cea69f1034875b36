// Bundles the source into dist/. A few large files load several times faster than hundreds of small ones, and every
// worker thread pays that cost again.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const entries = {
  cli: 'src/cli/main.ts',
  index: 'src/job/index.ts',
  worker: 'src/run/worker.ts',
  'tool-host': 'src/base/tool/host.ts',
  'solver-host': 'src/solver/external/host.ts',
};

if (existsSync('dist')) {
  for (const file of readdirSync('dist').filter((name) => name.endsWith('.js'))) rmSync(`dist/${file}`);
}

await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
});

// The page of `--report` carries these within it, so they share no chunk with the rest.
await build({
  entryPoints: { page: 'src/report/page/main.ts', 'page-style': 'src/report/page/style.css' },
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  logLevel: 'warning',
});
