import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { clickPoint, command, inPage, launchBrowser, logged, openPage, PROJECT, startViewer } from './support.js';

const LAMP = (foot) => `(PUTPROPS LAMP DOC "<img src=x onerror=alert(1)> A lamp."
  DIMENSIONS ((HEIGHT (BETWEEN 12 30 21)))
  COORDINATE-FRAME ((UP Z))
  PARTS ((FOOT (BRICK (LENGTH 1) (WIDTH ${foot}) (COLOR 'RED)))
         (POLE (CYLINDER (LENGTH (- HEIGHT 1)) (DIAMETER 2))))
  STRUCTURE ((STACK FOOT POLE)))
(MAKE L (LAMP))`;

const browser = await launchBrowser();
after(() => browser.close());

function viewing(name, source, check) {
  test(name, { timeout: 120_000 }, async (context) => {
    const viewer = await startViewer(source);
    context.after(viewer.stop);
    const page = await openPage(browser, viewer.address);
    context.after(() => page.close());
    await check(page, viewer);
    assert.deepEqual(page.faults, []);
  });
}

const box = (page) => inPage(page, 'model', ({ model }) => model.box);
const gaze = (page) => inPage(page, 'stage', ({ cameras: [camera] }) => [camera.azimuth, camera.height, camera.gaze]);

async function until(holds) {
  for (let tries = 0; !(await holds()); tries++) {
    assert.ok(tries < 600, `${holds} never came true`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/** The colour that is drawn at a point of the model. */
const colorAt = (page, place) =>
  inPage(
    page,
    'stage',
    ({ cameras, renderer: { gl }, redraw }, at) =>
      new Promise((resolve) => {
        redraw();
        requestAnimationFrame(() => {
          const [[x, y], pixel] = [cameras[0].project(at), new Uint8Array(4)];
          gl.readPixels(x, gl.drawingBufferHeight - y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
          resolve([...pixel]);
        });
      }),
    place,
  );

viewing('the model is drawn and listed, and what its author wrote stays text', LAMP(8), async (page) => {
  await page.getByRole('button', { name: 'POLE', exact: true }).waitFor();
  const [red, green, , alpha] = await colorAt(page, [3, -3, 1]);
  assert.ok(alpha === 255 && red > 2 * green, `${red} ${green} ${alpha}`);
  await page.getByRole('button', { name: 'L', exact: true }).click();
  await page.getByText('<img src=x onerror=alert(1)> A lamp.').waitFor();
  assert.equal(await page.locator('#inspector img').count(), 0);
});

viewing('a click picks a part, and two measure', LAMP(8), async (page) => {
  await clickPoint(page, [0, 0, 14]);
  await page.getByRole('heading', { name: 'L.POLE' }).waitFor();
  const facts = await page.locator('#inspector').innerText();
  assert.match(facts, /LENGTH\s+= \(DIFFERENCE HEIGHT 1\)/);
  assert.match(facts, /TOP\s+0\s+0\s+21/);
  assert.match(facts, /UP\s+0\s+0\s+1/);
  await page.locator('[aria-selected=true]', { hasText: 'POLE' }).waitFor();

  await page.getByRole('button', { name: 'Measure' }).click();
  await clickPoint(page, [-4, -4, 1]);
  await clickPoint(page, [4, -4, 0]);
  await logged(page, /^8\.0622577483$/);
});

viewing('a click on a section means a point of the cut', '(MAKE C (CUBE (LENGTH 10)))', async (page) => {
  await page.getByLabel('Section', { exact: true }).selectOption('Section Y');
  await page.getByRole('button', { name: 'Measure' }).click();
  await clickPoint(page, [-3, 0, 3]);
  await clickPoint(page, [3, 0, 3]);
  await logged(page, /^6$/);
  await command(page, '(SET C.LENGTH 8)');
  await until(() => inPage(page, 'store', ({ state }) => state.measured.length === 0));
});

const SHIP = '(CONFIGURATION SHIP.ENGINE) (PLACE PUMP (CUBE)) (CONFIGURATION SHIP) (PLACE MAST (TRANSLATE X 3) (CUBE))';

viewing('the tree and the picture agree about groups', SHIP, async (page) => {
  await clickPoint(page, [0, 0, 1]);
  await page.locator('[aria-selected=true]', { hasText: 'PUMP' }).waitFor();
  await page.getByRole('button', { name: 'ENGINE', exact: true }).click();
  await page.getByRole('heading', { name: /ENGINE/ }).waitFor();
  const [pump, mast] = [await colorAt(page, [0, 0, 1]), await colorAt(page, [3, 0, 1])];
  assert.ok(pump[2] > 2 * pump[0] && mast[2] < 2 * mast[0], `${pump} ${mast}`);
});

viewing('a slider sends only what changes, and a drag is one step', LAMP(8), async (page, viewer) => {
  const sent = [];
  page.on('response', async (response) => {
    const news = response.url().endsWith('update') && (await response.json().catch(() => null));
    sent.push(...Object.keys(news?.[1]?.bodies ?? {}));
  });
  const place = await page.getByLabel('Slide L.HEIGHT').boundingBox();
  await page.mouse.move(place.x + place.width / 2, place.y + place.height / 2);
  await page.mouse.down();
  await page.mouse.move(place.x + place.width + 5, place.y, { steps: 8 });
  await page.mouse.up();
  await until(async () => (await box(page)).high[2] === 30);
  assert.deepEqual([...new Set(sent)], ['L.POLE']);
  assert.equal(await page.locator('#log .input').count(), 1);
  assert.equal(await viewer.typeAtRepl('L.HEIGHT'), '30');
  await viewer.typeAtRepl('undo');
  await until(async () => (await page.getByLabel('L.HEIGHT', { exact: true }).inputValue()) === '21');
});

viewing('an edit keeps the camera, and an error shows over the last good model', LAMP(8), async (page, viewer) => {
  await page.locator('#overlay').dragTo(page.locator('#overlay'), { targetPosition: { x: 100, y: 300 } });
  const before = await gaze(page);
  assert.notEqual(before[0], 32);
  await viewer.typeAtRepl('(DEFINE KEPT 7)');
  viewer.save(LAMP(12));
  await until(async () => (await box(page)).high[0] === 6);

  viewer.save(LAMP('WIDHT'));
  assert.match(await page.getByRole('alert').innerText(), /unknown name WIDHT\s+--> model.lisp:4:/);
  assert.equal((await box(page)).high[0], 6);
  viewer.save(LAMP(10));
  await page.locator('#fault').waitFor({ state: 'hidden' });
  await until(async () => (await box(page)).high[0] === 5);
  assert.deepEqual(await gaze(page), before);
  assert.equal(await viewer.typeAtRepl('KEPT'), '7');
});

viewing('a drilled block is entered by points, recorded and downloaded', '(UNITS MM)', async (page, viewer) => {
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const goTo = async (place) => {
    for (const [index, name] of [...'xyz'].entries())
      await page.getByLabel(name, { exact: true }).fill(`${place[index]}`);
    await press('Go');
    await logged(page, `(POINT (${place.join(' ')}))`);
  };
  const accept = async (count) => {
    await press('Accept');
    await page.getByText(`Accepted so far: ${count}.`).waitFor();
  };
  await press('Build');
  await accept(1);
  await goTo([60, 40, 20]);
  await accept(2);
  await press('Enter');
  await logged(page, 'SKETCH0001.BRICK1 =');
  await press('Fit');

  await clickPoint(page, [30, 20, 20], { clickCount: 2 });
  await page.getByText('Accepted so far: 1.').waitFor();
  await page.getByLabel('Direction').selectOption('Z');
  await press('As far as…');
  await clickPoint(page, [60, 0, 0]);
  await logged(page, /^\(30 20 0\)$/);
  await accept(2);
  await goTo([35, 20, 99]);
  await accept(3);
  await page.getByLabel('Shape').selectOption('Cylinder');
  await page.getByLabel('Polarity').selectOption('Hole');
  await press('Enter');
  await logged(page, 'SKETCH0001.CYLINDER1 = (HOLE');
  assert.equal(await viewer.typeAtRepl('(LIST (GENUS IT) (SIZE IT) IT.CYLINDER1.DIAMETER)'), '(1 (60 40 20) 10)');

  await press('Choose numbers…');
  await page.getByLabel('Name for BRICK1.LENGTH').fill('thick');
  await page.getByLabel('Name of the prototype').fill('block');
  await press('Record');
  await logged(page, '(PUTPROPS BLOCK');
  assert.equal(
    await viewer.typeAtRepl('(LIST (GENUS (BLOCK (THICK 50))) (SIZE (BLOCK (THICK 50))))'),
    '(1 (60 40 50))',
  );

  await page.getByText('Export', { exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), press('STL mesh')]);
  const bytes = readFileSync(await download.path());
  assert.equal(download.suggestedFilename(), 'sketch0001.stl');
  assert.equal(bytes.length, 84 + 50 * bytes.readUInt32LE(80));
});

viewing('English runs from the page, and a second page has it all', '', async (page, viewer) => {
  await command(page, 'a cube 3 inches long');
  await logged(page, 'CUBE0001');
  const second = await openPage(browser, viewer.address);
  await page.close();
  await logged(second, 'a cube 3 inches long');
  assert.deepEqual(await box(second), { low: [-1.5, -1.5, 0], high: [1.5, 1.5, 3] });
  await second.close();
});

viewing(
  'clashes are red, and a section is filled',
  '(MAKE A (CUBE) (TRANSLATE X .9) (CUBE) (TRANSLATE X 2) (CUBE))',
  async (page) => {
    await page.getByRole('button', { name: 'Clashes' }).click();
    const isRed = async (place) => colorAt(page, place).then(([red, green]) => red > 2 * green);
    await until(() => isRed([0, 0, 1]));
    assert.equal(await isRed([2.9, 0, 1]), false);
    await page.getByLabel('Section', { exact: true }).selectOption('Section Z');
    assert.equal((await colorAt(page, [2.9, 0, 0.5]))[3], 255);
    assert.ok((await colorAt(page, [2.9, 0.45, 0.98]))[3] < 255);
  },
);

viewing('ten thousand boxes are one mesh', readFileSync(`${PROJECT}/benches/models/clashes.lisp`), async (page) => {
  const counts = ({ renderer }) =>
    renderer.batches.filter((batch) => batch.layer === 'solid').map((batch) => batch.count);
  assert.deepEqual(await inPage(page, 'stage', counts), [10_000]);
});

viewing('nothing is served without the token', LAMP(8), async (page, viewer) => {
  const { origin } = new URL(viewer.address);
  const status = await page.evaluate(async () => (await fetch('/run', { method: 'POST', body: '{}' })).status);
  assert.equal(status, 403);
  assert.equal((await page.goto(`${origin}/`)).status(), 403);
  assert.equal((await page.goto(`${origin}/${'0'.repeat(32)}/main.js`)).status(), 403);
});
