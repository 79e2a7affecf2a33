// Building by pointing. Each button only writes a form, which shows in the log as it runs.

import { actionRow, button, byId, field, fill, hint, make, menu, row, section } from './dom.js';
import { coordinates, point } from './forms.js';
import { run } from './link.js';
import { recorder } from './recorder.js';
import { change, state, watch } from './store.js';

/** Each shape's word, and the points that it takes. @type {Record<string, [string, string]>} */
const SHAPES = {
  Brick: [
    'BRICK',
    'Two opposite corners: Step along Z for the upper one. Or a corner, the end of an edge from it, and two points for the other sizes.',
  ],
  Cylinder: ['CYLINDER', 'The two ends of its axis, and any point at its radius.'],
  Cone: [
    'CONE',
    'The two ends of its axis, a point at the radius of its base, and one at that of its top if it has one.',
  ],
  Hemisphere: ['HEMISPHERE', 'Its centre and its pole.'],
  'Extruded polygon': ['LAMINUM', 'The corners, and then the two ends of the step that it is drawn along.'],
  'Revolved polygon': ['REVOLUTE', 'The corners, and then two points on its axis.'],
};
const DIRECTIONS = [...'XYZUVW'];

function currentPoint() {
  const boxes = ['x', 'y', 'z'].map((name) => field(name));
  const [way, distance] = [menu('Direction', DIRECTIONS), field('Distance', '1')];
  const limit = button(
    'As far as…',
    () => change({ limiting: state.limiting ? null : way.value }),
    'Then pick a point',
  );
  watch(['pointer'], () => coordinates(state.pointer.point, 10).forEach((each, i) => (boxes[i].value = each)));
  watch(['limiting'], () => (limit.ariaPressed = String(state.limiting !== null)));
  const step = actionRow('Step', () => run(`(POINT ${way.value} ${distance.value})`), way, distance);
  step.append(limit);
  return section(
    'Current point',
    hint('Click in a view to move it. A double click accepts it too.'),
    actionRow('Go', () => run(`(POINT (${boxes.map((box) => box.value).join(' ')}))`), ...boxes),
    step,
    row(
      button('Accept', () => run('(ACCEPT)')),
      button('On an arc', () => run('(ACCEPT ARC)'), 'A polygon curves through it'),
      button('Reject', () => run('(REJECT)')),
    ),
  );
}

function shape() {
  const [kind, polarity] = [menu('Shape', Object.keys(SHAPES)), menu('Polarity', ['Solid', 'Hole'])];
  const [facets, angle, needs] = [field('Facets'), field('Angle'), hint('')];
  const explain = () => {
    needs.textContent = `${SHAPES[kind.value][1]} Accepted so far: ${state.pointer.accepted.length}.`;
    angle.hidden = SHAPES[kind.value][0] !== 'REVOLUTE';
  };
  kind.onchange = explain;
  watch(['pointer'], explain);
  const enter = async () => {
    const given = [facets, angle].filter((box) => box.value && !box.hidden);
    const modifiers = given.map((box) => `(${box.title.toUpperCase()} ${box.value})`);
    const items = [SHAPES[kind.value][0], ...(polarity.value === 'Hole' ? ['HOLE'] : []), ...modifiers];
    if (!(await run(`(ENTER ${items.join(' ')})`)).failed) change({ wishes: { ...state.wishes, subject: null } });
  };
  const begin = () => {
    const taken = state.subjects.map((name) => Number(/^PART(\d+)$/.exec(name)?.[1] ?? 0));
    run(`(MAKE PART${Math.max(0, ...taken) + 1} ())`);
  };
  const entering = actionRow('Enter', enter, facets, angle);
  entering.lastElementChild?.classList.add('primary');
  return section('Shape', row(kind, polarity), needs, entering, row(button('Begin a new part', begin)));
}

function axes() {
  const [about, degrees] = [menu('Turn the axes about', DIRECTIONS), field('Degrees to turn them', '45')];
  const fromPoints = button('From three points', () =>
    run(`(AXES ${state.pointer.accepted.map((each) => point(each, 15)).join(' ')})`),
  );
  watch(['pointer'], () => (fromPoints.disabled = state.pointer.accepted.length !== 3));
  return section(
    'Rotated axes U, V, W',
    actionRow('Turn', () => run(`(AXES ${about.value} ${degrees.value})`), about, degrees),
    row(
      fromPoints,
      button('Reset', () => run('(AXES)')),
    ),
  );
}

export function startBuilder() {
  fill(byId('builder'), make('div', {}, currentPoint(), shape(), axes(), recorder()));
  watch(['tool'], () => {
    byId('builder').hidden = state.tool !== 'Build';
    byId('facts').hidden = state.tool === 'Build';
  });
}
