// Runs the command with its viewer, and looks at that in Chromium.
// MAQUETTE names another binary than the debug one, and CHROMIUM a browser that is not on the PATH.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

export const PROJECT = resolve(import.meta.dirname, '../..');
const BINARY = process.env.MAQUETTE ?? resolve(PROJECT, process.env.CARGO_TARGET_DIR ?? 'target', 'debug/maquette');

export function launchBrowser() {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic'];
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? places.find(existsSync), args });
}

export async function startViewer(source) {
  const folder = mkdtempSync(join(tmpdir(), 'maquette-'));
  const save = (text) => writeFileSync(join(folder, 'model.lisp'), text);
  save(source);
  const options = { cwd: folder, env: { ...process.env, BROWSER: '' }, stdio: ['pipe', 'pipe', 'ignore'] };
  const child = spawn(BINARY, ['model.lisp', '--view'], options);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextLine = async () => (await lines.next()).value;
  let address = '';
  while (!address.startsWith('http')) address = await nextLine();
  const typeAtRepl = (text) => {
    child.stdin.write(`${text}\n`);
    return nextLine();
  };
  const stop = async () => {
    child.kill();
    await once(child, 'exit');
    rmSync(folder, { recursive: true });
  };
  return { address, save, typeAtRepl, stop };
}

/** A page, once it has had its first news. What goes wrong in it is kept in `faults`. */
export async function openPage(browser, address, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 }, ...options });
  page.faults = [];
  page.on('pageerror', (error) => page.faults.push(error.message));
  page.on(
    'console',
    (message) => /WebGL: INVALID|GL_INVALID|Content Security/.test(message.text()) && page.faults.push(message.text()),
  );
  await page.goto(address);
  await page.getByText('model.lisp', { exact: true }).waitFor();
  return page;
}

/** Asks the page's own modules, which have no other way in. */
export const inPage = (page, module, read, argument) =>
  page.evaluate(`import('./${module}.js').then((module) => (${read})(module, ${JSON.stringify(argument)}))`);

export async function clickPoint(page, place, options) {
  const [x, y] = await inPage(page, 'stage', ({ cameras }, at) => cameras[0].project(at), place);
  await page.locator('#overlay').click({ position: { x, y }, ...options });
}

export async function command(page, text) {
  await page.getByLabel('Command').fill(text);
  await page.getByLabel('Command').press('Enter');
}

export const logged = (page, text) => page.locator('#log pre', { hasText: text }).last().waitFor();
