// All that passes between the page and the server.

import { change, state, watch } from './store.js';

/** @import {Details, Entry, News, Scene, Vector} from './types.js' */

/** The server understood, and said no. */
export class Refusal extends Error {}

/** @type {(route: string, message: unknown, signal?: AbortSignal) => Promise<Response>} */
export async function post(route, message, signal) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(route, { method: 'POST', headers, body: JSON.stringify(message), signal });
  if (!response.ok) throw new Refusal(await response.text());
  return response;
}

/** The answer, or null if there is none.
 * @type {<T>(route: string, message: unknown) => Promise<T | null>} */
export const ask = (route, message) =>
  post(route, message)
    .then((response) => response.json())
    .catch(() => null);

/** Runs a form or a sentence. What it says comes with the next update, to every page.
 * @type {(text: string, amends?: number) => Promise<Entry>} */
export async function run(text, amends) {
  change({ running: state.running + 1 });
  try {
    return await (await post('run', { text, amends })).json();
  } catch (error) {
    if (error instanceof Refusal) change({ fault: `That was not run: ${error.message}` });
    return { id: 0, replaces: null, input: text, lines: [], value: null, failed: true };
  } finally {
    change({ running: state.running - 1 });
  }
}

let selections = 0;

/** Selects a part or, with `piece`, its piece that is at that point. Of several at once, the last wins.
 * @type {(path: string | null, piece?: Vector) => Promise<void>} */
export async function select(path, piece) {
  const turn = ++selections;
  /** @type {Details | null} */
  const selection = path === null ? null : await ask('details', { path, at: piece });
  if (turn === selections) change({ selection });
}

/** A page that cannot be seen holds no connection, since a browser allows only a few.
 * @returns {Promise<unknown>} */
const untilSeen = () =>
  document.hidden
    ? new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }))
    : Promise.resolve();

/** Asks for each change as it happens, for ever.
 * @type {(receive: (news: News, scene: Scene | null) => void) => Promise<never>} */
export async function follow(receive) {
  /** @type {{update: number | null, revision: number | null, logged: number}} */
  const sight = { update: null, revision: null, logged: 0 };
  let waiting = new AbortController();
  watch(['wishes'], () => {
    sight.revision = null;
    waiting.abort();
  });
  document.addEventListener('visibilitychange', () => waiting.abort());
  for (;;) {
    await untilSeen();
    waiting = new AbortController();
    try {
      const response = await post('update', { ...sight, wishes: state.wishes }, waiting.signal);
      if (response.status === 204) continue;
      /** @type {[News, Scene | null]} */
      const [news, scene] = await response.json();
      Object.assign(sight, {
        update: news.update,
        revision: news.revision,
        logged: news.log.at(-1)?.id ?? sight.logged,
      });
      change({ isConnected: true });
      receive(news, scene);
    } catch (error) {
      if (waiting.signal.aborted) continue;
      console.warn(error);
      sight.revision = null;
      change({ isConnected: false });
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
}
