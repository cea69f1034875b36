import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { htmlText } from '../../src/report/html.ts';
import { junitText } from '../../src/report/junit.ts';
import { project } from '../support/cli.js';
import { HOSTILE, hostileResult } from './results.js';

const SHOWN = HOSTILE.replace('\u0001', '\ufffd');

let browser;
let page;

beforeAll(async () => {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  const args = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`);
  browser = await chromium.launch({ executablePath, args: [...args, '--no-first-run'] });
  page = await browser.newPage();
});

afterAll(() => browser?.close());

test('the page steps through 10,000 cycles from the keyboard, loads nothing, and shows names as text', async () => {
  const folder = project({ 'a&b.sv': 'reg [15:0] count;\nassert (count < 9999); // </script><b>\none\ntwo\nthree\n' });
  const file = join(folder, 'report.html');
  writeFileSync(file, htmlText(hostileResult(join(folder, 'a&b.sv'), 10_000), HOSTILE));
  const [requests, errors] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error)).on('console', (message) => errors.push(message.text()));
  await page.goto(pathToFileURL(file).href);
  const texts = (selector) => page.locator(selector).allTextContents();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return [...(await texts('#waves .row:first-child .value')), ...(await texts('#source .current .code'))];
  };

  expect(await texts('td:nth-child(2)')).toEqual([SHOWN, 'open', 'held']);
  expect(await texts('#assumptions li')).toEqual([SHOWN]);
  expect((await texts('#limits li')).join()).toContain('cycles 0 to 7 only');
  expect((await texts('#waves .name')).slice(0, 3)).toEqual(['count', HOSTILE, 'core.idle[0]']);
  expect(await press()).toEqual(['270f', 'assert (count < 9999); // </script><b>']);
  expect(await texts('#source .current .note')).toEqual(['count=270f']);
  expect(await press('r', 'ArrowLeft')).toEqual(['9998', 'three']);
  expect(await press('Home', 'ArrowDown')).toEqual(['1', 'two']);
  expect(await texts('#waves .row:nth-child(2) .value')).toEqual(['any']);
  expect(await press('j', ']', 'r')).toEqual(['0000000000000010', 'three']);
  await press(...'--------');
  expect(await page.locator('*').count()).toBeLessThan(1000);
  await page.keyboard.type('/idle 59');
  expect(await texts('#waves .name')).toEqual(['core.idle[59]']);

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);
  await press('Escape', 't');
  expect(await background()).toBe(light);
  expect(await page.locator('img').count()).toBe(0);
  expect({ requests, errors }).toEqual({ requests: [pathToFileURL(file).href], errors: [] });
});

test('an XML parser reads the names of a JUnit file back', async () => {
  const xml = junitText([{ name: HOSTILE, seconds: 1, result: hostileResult(HOSTILE, 3) }]);
  const read = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, 'application/xml');
    const suite = root.querySelector('testsuite');
    return {
      counts: ['tests', 'failures', 'errors'].map((name) => suite.getAttribute(name)),
      cases: [...suite.children].map((each) => [each.getAttribute('name'), each.firstChild.nodeName]),
      broken: root.querySelector('parsererror') !== null,
    };
  }, xml);
  const cases = [
    ['held', 'system-out'],
    [SHOWN, 'failure'],
    ['open', 'error'],
  ];
  expect(read).toEqual({ counts: ['3', '1', '1'], cases, broken: false });
});
