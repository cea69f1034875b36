#!/usr/bin/env node
import { existsSync } from 'node:fs';

const entry = new URL('../dist/cli.js', import.meta.url);

if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`bitproof: error: Node 20 or later is needed, and this is ${process.version}`);
  process.exitCode = 1;
} else if (!existsSync(entry)) {
  console.error("bitproof: error: this copy has not been built\n  Run 'npm install' in its folder.");
  process.exitCode = 6;
} else {
  import(entry.href);
}
