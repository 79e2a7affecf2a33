// The time from a slider's move until the page has the new geometry, for the bundled chair.
//   cargo build --release && MAQUETTE=$PWD/target/release/maquette node benches/slider.js

import { inPage, launchBrowser, openPage, startViewer } from '../tests/browser/support.js';

const [browser, viewer] = await Promise.all([launchBrowser(), startViewer('(MAKE C (CHAIR))')]);
const page = await openPage(browser, viewer.address);
const times = await inPage(page, 'store', async ({ watch }) => {
  const [range, all] = [document.querySelector('[aria-label="Slide C.SEAT-WIDTH"]'), []];
  let arrived = () => {};
  watch(['revision'], () => arrived());
  for (let move = 1; move <= 41; move++) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    const [start, done] = [performance.now(), new Promise((resolve) => (arrived = resolve))];
    range.value = Number(range.min) + ((range.max - range.min) * move) / 42;
    range.dispatchEvent(new Event('input'));
    await done;
    all.push(performance.now() - start);
  }
  return all.sort((a, b) => a - b);
});
console.log(`slider: median ${times[20].toFixed(1)} ms, slowest ${times[40].toFixed(1)} ms`);
await Promise.all([browser.close(), viewer.stop()]);
