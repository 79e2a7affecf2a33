// Puts the page together, and keeps it up to date.

import { startBuilder } from './builder.js';
import { appendToLog, startConsole } from './console.js';
import { byId } from './dom.js';
import { startInspector } from './inspector.js';
import { follow, select } from './link.js';
import { absorb, model } from './model.js';
import { startMouse } from './mouse.js';
import { startSliders } from './sliders.js';
import { fit, fitIfLost, restage, startStage } from './stage.js';
import { change, state, watch } from './store.js';
import { startToolbar } from './toolbar.js';
import { startTree } from './tree.js';

/** @import {News, Scene} from './types.js' */

/** Whether the next scene is all that there is. Until it comes, the last good one stays. */
let isStartingOver = true;

/** @type {(news: News, scene: Scene | null) => void} */
function receive({ isWhole, log, title, fault, revision }, scene) {
  isStartingOver ||= isWhole;
  if (scene) {
    const { subject, subjects, unit, sliders, pointer } = scene;
    const [wasEmpty, isAnother, isNewUnit] = [model.box === null, subject !== state.subject, unit !== state.unit];
    absorb(scene, isStartingOver);
    isStartingOver = false;
    change({ subject, subjects, unit, sliders, pointer });
    if (scene.removed.length || Object.keys(scene.bodies).length) change({ measured: [], hovered: null });
    restage();
    if (isNewUnit || (wasEmpty && model.box && state.tool !== 'Build')) fit();
    else if (model.box && (isAnother || wasEmpty)) fitIfLost();
    if (isAnother) select(null);
  }
  appendToLog(log);
  change({ title, fault, revision });
  byId('empty').hidden = model.bodies.size > 0 || fault !== null || state.tool === 'Build';
}

const canDraw = startStage();
[startMouse, startToolbar, startTree, startSliders, startInspector, startBuilder, startConsole].forEach((start) =>
  start(),
);

watch(['title'], () => {
  document.title = state.title ? `${state.title} · Maquette` : 'Maquette';
  byId('file').textContent = state.title;
});
watch(['tool'], () => state.tool === 'Build' && (byId('empty').hidden = true));
watch(['fault', 'isConnected'], () => {
  const trouble =
    (state.isConnected ? state.fault : 'Maquette is not answering. This is the model as it last was.') ??
    (canDraw ? null : 'This browser cannot draw the model: WebGL 2 is missing or turned off.');
  Object.assign(byId('fault'), { textContent: trouble, hidden: trouble === null });
});
follow(receive);
