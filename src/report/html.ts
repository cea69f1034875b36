// A result as one web page that needs no other file. The tables are plain markup. The script in `page/` draws the
// traces, from data that it only ever shows as text.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { formatDiagnostic } from '../base/diagnostic.ts';
import { formatLocation } from '../base/location.ts';
import { manifest, packagePath } from '../base/package.ts';
import type { PropertyResult, Result, Status } from '../model/result.ts';
import { escapeMarkup as text } from './escape.ts';
import { pageData } from './html-data.ts';
import { isBuiltIn, plural, statusText, verdictLines } from './status.ts';

const VERSION = 1;

const STATUS_ORDER: Status[] = ['refuted', 'uncovered', 'unknown', 'covered', 'bounded', 'proved'];

const asset = (name: string): string => readFileSync(packagePath('dist', name), 'utf8');

const digest = (content: string): string => `'sha256-${createHash('sha256').update(content).digest('base64')}'`;

/** `title` names the inputs. */
export function htmlText(result: Result, title: string): string {
  const properties = result.properties.toSorted(
    (a, b) => STATUS_ORDER.indexOf(a.status) - STATUS_ORDER.indexOf(b.status),
  );
  const traced = properties.filter(({ trace }) => trace);
  const [script, style] = [asset('page.js'), asset('page-style.css')];
  const data = JSON.stringify(pageData(traced)).replaceAll('<', '\\u003c');
  const notes = result.notes.length > 0 ? `<pre>${text(result.notes.join('\n'))}</pre>` : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="bitproof ${manifest.version}, report format ${VERSION}">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${digest(script)}; style-src ${digest(style)}">
<title>${text(`${title}: ${verdictLines[result.verdict]}`)}</title>
<style>${style}</style>
</head>
<body>
<header>
<h1 class="${result.verdict}">${verdictLines[result.verdict]}</h1>
<p><code>${text(title)}</code> <span id="tally" class="muted">${tally(properties)}</span></p>
<button type="button" id="theme">Light / dark</button>
</header>
<main>
${traced.length > 0 ? VIEWER : ''}
<section><h2>Properties</h2>${propertyTables(properties, traced)}</section>
<div class="columns">
<section id="assumptions"><h2>The verdict assumes</h2>${list(result.assumptions ?? [], 'No constraint on runs.')}${notes}</section>
<section id="limits"><h2>Its limits</h2>${list(limitsOf(result), 'None: no verdict here rests on a bound.')}</section>
</div>
</main>
<script type="application/json" id="data">${data}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}

const VIEWER = `<section id="viewer">
<h2 id="title"></h2>
<p id="failure"></p>
<div class="toolbar">
<span class="timed"><button type="button" id="earlier" aria-label="Previous cycle">&#9664;</button><button type="button" id="later" aria-label="Next cycle">&#9654;</button></span>
<label class="timed">Cycle <input id="cycle" type="number" min="0"></label>
<input class="timed" id="search" type="search" placeholder="Search signals" aria-label="Search signals">
<select class="timed" id="radix" aria-label="Radix"><option value="16">Hexadecimal</option><option value="10">Decimal</option><option value="2">Binary</option></select>
<span class="timed"><button type="button" id="out" aria-label="Zoom out">&minus;</button><button type="button" id="in" aria-label="Zoom in">+</button></span>
<span class="stepped"><button type="button" id="back" aria-label="Previous step">&#9650;</button><button type="button" id="forth" aria-label="Next step">&#9660;</button></span>
<output id="position" aria-live="polite"></output>
</div>
<div class="panes">
<div class="pane timed"><div id="ruler"></div><div id="waves" class="rows" tabindex="0" aria-label="Waveform"></div><input id="scrub" type="range" min="0" aria-label="Cycle"></div>
<div class="side">
<div class="pane" id="code"><div id="file" class="caption"></div><div id="source" class="rows" tabindex="0" aria-label="Source"></div></div>
<div class="pane stepped" id="history"><div class="caption">Steps</div><div id="steps" class="rows" tabindex="0" aria-label="Steps"></div></div>
</div>
</div>
<p class="muted keys"><span class="timed"><kbd>&larr;</kbd><kbd>&rarr;</kbd> cycle <kbd>j</kbd><kbd>k</kbd> signal <kbd>[</kbd><kbd>]</kbd> its changes <kbd>+</kbd><kbd>&minus;</kbd> zoom <kbd>/</kbd> search <kbd>r</kbd> radix</span>
<span class="stepped"><kbd>&uarr;</kbd><kbd>&darr;</kbd> step</span> <kbd>Home</kbd><kbd>End</kbd> start, end <kbd>n</kbd> next trace <kbd>t</kbd> theme
<span class="timed legend"><b>&#9679;</b> a cause <i></i> does not matter</span></p>
</section>`;

function tally(properties: PropertyResult[]): string {
  const counts = STATUS_ORDER.map((status) => [properties.filter((each) => each.status === status).length, status]);
  return counts.flatMap(([count, status]) => (count ? `${count} ${status}` : [])).join(', ');
}

function propertyTables(properties: PropertyResult[], traced: PropertyResult[]): string {
  const row = (property: PropertyResult): string => {
    const { name, description, location, status, engine, vacuous, trace } = property;
    const cells = [
      `<span class="status ${status}">${text(status === 'unknown' ? 'UNKNOWN' : statusText(property))}</span>`,
      trace
        ? `<button type="button" class="link" data-trace="${traced.indexOf(property)}">${text(name)}</button>`
        : text(name),
      `<code>${text(description)}</code>${vacuous ? ' <span class="status unknown">vacuous</span>' : ''}`,
      location ? text(formatLocation({ file: location.file, line: location.line })) : '',
      text(engine ?? ''),
    ];
    return `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
  };
  const table = (rows: PropertyResult[]): string =>
    `<table><thead><tr><th>Status</th><th>Property</th><th>What it says</th><th>Where</th><th>Engine</th></tr></thead><tbody>\n${rows.map(row).join('\n')}\n</tbody></table>`;
  const isFolded = (property: PropertyResult): boolean =>
    isBuiltIn(property) && /^(proved|bounded)$/.test(property.status);
  const [listed, folded] = [properties.filter((each) => !isFolded(each)), properties.filter(isFolded)];
  const more = `<details><summary>${plural(folded.length, 'built-in check holds', 'built-in checks hold')}</summary>${table(folded)}</details>`;
  return (listed.length > 0 ? table(listed) : '') + (folded.length > 0 ? more : '');
}

function limitsOf({ reason, properties, warnings }: Result): string[] {
  const limits = properties.flatMap(({ name, status, bound, reason: why, vacuous }) => [
    ...(status === 'unknown' ? [`Left undecided: ${why}`] : []),
    ...(status !== 'unknown' && bound !== undefined
      ? [`What holds up to bound ${bound} is checked in cycles 0 to ${bound} only.`]
      : []),
    ...(vacuous ? [`${name} is vacuous: ${vacuous}`] : []),
  ]);
  return [
    ...new Set([
      ...(reason ? [`No verdict: ${reason}`] : []),
      ...limits,
      ...warnings.map((each) => formatDiagnostic('warning', each)),
    ]),
  ];
}

function list(items: string[], none: string): string {
  return items.length === 0
    ? `<p class="muted">${none}</p>`
    : `<ul>${items.map((item) => `<li>${text(item)}</li>`).join('')}</ul>`;
}
