'use strict';
// Walks the tables of a PlayResult, which play.proto describes. Every state, step
// and value has been worked out beforehand. Users' text goes only into text nodes.

/**
 * @typedef {{file: string, first_line: number, text: string}} Excerpt
 * @typedef {{marks: number[], status: string, variables: string}} Pause
 * @typedef {{name: string, initial: string, lasting: boolean}} Cell
 * @typedef {{process: number, text: string, notes: string[], call: string, result: string, in_call: boolean}} Step
 * @typedef {{use: string, optimum: string, processes: string[], texts: string[], excerpts: Excerpt[],
 *   pauses: Pause[], cells: Cell[], steps: Step[], memories: number[], memory: number[], pause: number[],
 *   value: number[], first_move: number[], best: number[], worth: number[], first_fall: number[],
 *   target: number[], step: number[], sides: number[], cost: number[], initial_cost: number}} Game
 */

const STUCK = -2;
const MOST_ROWS = 300;
const MOST_CELLS = 48;
const OPTIMAL_PACE_MS = 250;
const HUES = [212, 20, 150, 290, 50, 335, 185, 95];
const PLAYERS = ['You', 'You, with undo or picked coins', 'The optimal adversary'];
const [ALONE, HELPED, OPTIMAL] = PLAYERS.keys();

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {{goal: string, maximize: boolean, cost: string, games: Game[], stops: string[]}} */
const data = JSON.parse(byId('data').textContent || '');
const tallies = data.games.map(() => PLAYERS.map(() => ({games: 0, sum: 0})));

let game = data.games[0];
/** @type {number[]} The falls so far. */
let path = [];
/** @type {number | undefined} A move whose coins the reader is about to pick. */
let tossing;
/** @type {number | undefined} */
let timer;
let player = ALONE;
let tallied = false;

/** @param {number} from @param {number} to */
const range = (from, to) => Array.from({length: to - from}, (_, i) => from + i);
const stateAfter = (length = path.length) => (length > 0 ? game.target[path[length - 1]] : 0);
const movesFrom = (state = stateAfter()) => range(game.first_move[state], game.first_move[state + 1]);
/** @param {number} move */
const fallsOf = (move) => range(game.first_fall[move], game.first_fall[move + 1]);
/** @param {number} fall @param {number[]} falls Those of its move. */
const sidesOf = (fall, falls) => game.sides[fall] || falls.length;
/** @param {number} time Whether the step of that time had coins. */
const isTossed = (time) => movesFrom(stateAfter(time)).map(fallsOf).some((falls) => falls.length > 1 && falls.includes(path[time]));
const spent = () => path.reduce((sum, fall) => sum + (game.cost[fall] || 0), game.initial_cost);

// Whether the run has come round to this position again, with no coin on the way.
function goesRound() {
  for (let time = path.length - 1; time >= Math.max(0, path.length - MOST_ROWS) && !isTossed(time); --time) {
    if (stateAfter(time) === stateAfter()) return true;
  }
  return false;
}

/** @param {string} fraction Its parts may be too long for a number. */
function toNumber(fraction) {
  if (fraction === 'inf') return Infinity;
  const [above, below = '1'] = fraction.split('/');
  const excess = Math.max(0, below.length - 200);
  return Number(`${above}e-${excess}`) / Number(`${below}e-${excess}`);
}

/** @param {number} number */
const rounded = (number) => (number === Infinity ? '∞' : String(Number(number.toPrecision(4))));

/**
 * A value, with the cost that has been paid already.
 * @param {string} fraction
 */
function shown(fraction, paid = 0) {
  const total = rounded(paid + toNumber(fraction));
  if (fraction === 'inf') return total;
  if (!fraction.includes('/')) return String(BigInt(fraction) + BigInt(paid));
  return `${paid > 0 ? `${paid} + ` : ''}${fraction}${fraction.length + paid > 4 ? ` ≈ ${total}` : ''}`;
}

/** @param {string} tag @param {string} style @param {(string | Node)[]} parts */
function element(tag, style, ...parts) {
  const made = document.createElement(tag);
  if (style) made.className = style;
  made.append(...parts);
  return made;
}

/** @param {HTMLElement} own @param {number} process */
function coloured(own, process) {
  own.style.setProperty('--hue', String(HUES[process % HUES.length]));
  return own;
}

/** @param {number} process */
const nameOf = (process) => element('span', 'name', game.processes[process] || '');

/** @param {string} worth @param {boolean} best */
function hintOf(worth, best, cost = 0) {
  const hint = element('span', best ? 'worth best' : 'worth', best ? '★ ' : '', shown(worth, spent() + cost));
  hint.dataset.exact = worth;
  return hint;
}

/** @param {number} place @param {Step} step @param {string} does @param {Node} hint @param {() => void} act */
function offer(place, step, does, hint, act) {
  const label = element('span', 'label', nameOf(step.process), step.call ? ` calls ${step.call}` : '',
    element('span', 'does', does));
  const button = element('button', '', element('kbd', '', place < 9 ? String(place + 1) : '·'), label);
  if (byId('hint').checked) button.append(hint);
  button.addEventListener('click', () => {
    stopOptimal();
    act();
  });
  return coloured(button, step.process);
}

/**
 * What its falls have in common.
 * @param {number} move
 */
function describe(move) {
  const steps = fallsOf(move).map((fall) => game.steps[game.step[fall]]);
  const {text, result} = steps[0];
  if (steps.length === 1) return result ? `${text}, and returns ${result}` : text;
  const before = text.slice(0, text.indexOf('flip →'));
  return `${before}flip${before ? ' …' : ''}${before.includes('{') ? ' }' : ''} (${steps.length} outcomes)`;
}

function drawMoves() {
  const state = stateAfter();
  const value = game.texts[game.value[state]];
  const buttons = tossing === undefined ?
    movesFrom().map((move, place) => {
      const worth = game.texts[game.worth[move]];
      const step = game.steps[game.step[game.first_fall[move]]];
      return offer(place, step, describe(move), hintOf(worth, worth === value), () => choose(move));
    }) :
    fallsOf(tossing).map((fall, place, falls) => {
      const step = game.steps[game.step[fall]];
      const hint = hintOf(game.texts[game.value[game.target[fall]]], false, game.cost[fall]);
      return offer(place, step, `${step.text} (chance 1/${sidesOf(fall, falls)})`, hint, () => take(fall, HELPED));
    });
  const focused = byId('moves').contains(document.activeElement);
  byId('moves').replaceChildren(...buttons);
  if (focused) (buttons[0] || byId('restart')).focus({preventScroll: true});

  const over = buttons.length === 0;
  byId('prompt').textContent = tossing !== undefined ? 'How does it fall?' :
    !over ? 'Who moves?' :
    game.best[state] === STUCK ? `The run is stuck, and scores ${shown(value)}.` :
    `The run is over, and scores ${shown(value, spent())}.`;
  byId('remark').textContent = [
    goesRound() ? `The run has been here before. One that never ends ${data.cost ? 'costs ∞' : 'scores 0'}.` : '',
    data.cost && !over ? `${data.cost} so far: ${spent()}.` : '',
    byId('hint').checked && !over ? 'A hint is the mean score if only the best moves follow.' : '',
  ].join(' ').trim();
  byId('undo').disabled = path.length === 0 && tossing === undefined;
  byId('optimal').disabled = over;
  byId('optimal-text').textContent = timer === undefined ? 'Let the optimal adversary go on' : 'Stop';
}

/** @param {Excerpt} excerpt @param {number} next */
function listing(excerpt, next) {
  return element('pre', '', ...excerpt.text.split('\n').map((text, i) => {
    const line = element(excerpt.first_line + i === next ? 'mark' : 'span', '', text);
    line.dataset.line = String(excerpt.first_line + i);
    return line;
  }));
}

function drawProcesses() {
  const count = game.processes.length;
  const cards = range(0, count).map((process) => {
    const {marks, status, variables} = game.pauses[game.pause[stateAfter() * count + process]];
    const card = element('article', '', element('h3', '', nameOf(process), ' ', element('small', '', status)));
    for (let i = 0; i < marks.length; i += 2) {
      const excerpt = game.excerpts[marks[i]];
      if (i > 0) card.append(element('small', '', `in ${excerpt.file}`));
      card.append(listing(excerpt, marks[i + 1]));
    }
    card.append(element('div', 'variables', variables));
    card.hidden = marks.length === 0;  // A server has no code.
    return coloured(card, process);
  });
  byId('processes').replaceChildren(...cards);
  for (const mark of document.querySelectorAll('mark')) {
    const box = /** @type {HTMLElement} */ (mark.parentElement);
    box.scrollTop = mark.offsetTop - box.clientHeight / 2;
  }
}

/**
 * The cells that are not as at first.
 * @param {number} state
 */
function contentsOf(state) {
  const at = game.memory[state];
  return new Map(range(0, game.memories[at]).map(
    (i) => [game.memories[at + 2 * i + 1], game.texts[game.memories[at + 2 * i + 2]]]));
}

function drawMemory() {
  const now = contentsOf(stateAfter());
  const before = contentsOf(stateAfter(Math.max(0, path.length - 1)));
  const lasting = range(0, game.cells.length).filter((cell) => game.cells[cell].lasting);
  const cells = [...new Set([...(lasting.length > MOST_CELLS ? before.keys() : lasting), ...now.keys()])];
  cells.sort((a, b) => game.cells[a].name.localeCompare(game.cells[b].name, 'en', {numeric: true}));
  byId('memory').replaceChildren(...cells.flatMap((cell) => [
    element('dt', '', game.cells[cell].name),
    element('dd', now.get(cell) === before.get(cell) ? '' : 'changed', now.get(cell) || game.cells[cell].initial),
  ]));
  if (cells.length < game.cells.length) byId('memory').append(element('dt', '', 'the rest'), element('dd', '', 'as at first'));
  if (game.cells.length === 0) byId('memory').append(element('dt', '', 'nothing is shared'));
}

function drawDiagram() {
  const open = game.processes.map(() => false);
  const head = element('tr', '', element('th', ''), ...open.map((_, process) => coloured(element('th', '', nameOf(process)), process)));
  const body = element('tbody', '');
  path.forEach((fall, time) => {
    const step = game.steps[game.step[fall]];
    if (step.in_call) open[step.process] = true;
    if (time >= path.length - MOST_ROWS) {
      const cells = open.map((busy, process) => coloured(element('td', busy ? 'open' : ''), process));
      cells[Math.max(0, step.process)].append(
        element('b', '', step.call),
        element('span', isTossed(time) ? 'coin' : '', step.text),
        ...step.notes.map((note) => element('small', '', note)),
        element('b', '', step.result && `returns ${step.result}`));
      body.append(element('tr', '', element('td', '', String(time + 1)), ...cells));
    }
    if (step.result) open[step.process] = false;
  });
  byId('diagram').replaceChildren(element('thead', '', head), body);
  byId('diagram-view').scrollTop = byId('diagram-view').scrollHeight;
}

function drawTally() {
  /** @param {string[]} cells */
  const row = (...cells) => element('tr', '', ...cells.map((text) => element('td', '', text)));
  byId('tally').replaceChildren(
    ...tallies[data.games.indexOf(game)].flatMap(({games, sum}, who) =>
      (games > 0 || who === ALONE ? [row(PLAYERS[who], String(games), games > 0 ? rounded(sum / games) : '')] : [])),
    row('The best possible', '', game.optimum.length > 12 ? rounded(toNumber(game.optimum)) : shown(game.optimum)));
}

function draw() {
  const number = data.games.indexOf(game);
  // Each step is the place of its fall among those of its state.
  const places = path.map((fall, time) => fall - game.first_fall[game.first_move[stateAfter(time)]]);
  const link = `#${[number, ...places].join('.')}`;
  byId('link').setAttribute('href', link);
  if (timer === undefined) history.replaceState(null, '', link);
  byId(`game${number}`).checked = true;
  [drawMoves, drawProcesses, drawMemory, drawDiagram, drawTally].forEach((part) => part());
}

/** @param {number} fall @param {number} by */
function take(fall, by) {
  path.push(fall);
  tossing = undefined;
  player = Math.max(player, by);
  if (goesRound()) stopOptimal();
  if (movesFrom().length === 0) {
    stopOptimal();
    const tally = tallies[data.games.indexOf(game)][player];
    if (!tallied) {
      tally.games += 1;
      tally.sum += spent() + toNumber(game.texts[game.value[stateAfter()]]);
    }
    tallied = true;
  }
  draw();
}

/** @param {number} move */
function choose(move, by = ALONE) {
  const falls = fallsOf(move);
  if (falls.length > 1 && byId('pick').checked) {
    stopOptimal();
    tossing = move;
    player = Math.max(player, by);
    draw();
    return;
  }
  let left = Math.random();
  const fall = falls.find((each) => (left -= 1 / sidesOf(each, falls)) < 0);
  take(fall === undefined ? falls[0] : fall, by);
}

function stopOptimal() {
  clearInterval(timer);
  timer = undefined;
}

function toggleOptimal() {
  if (timer !== undefined) {
    stopOptimal();
    draw();
    return;
  }
  const goOn = () => choose(game.first_move[stateAfter()] + game.best[stateAfter()], OPTIMAL);
  timer = setInterval(goOn, OPTIMAL_PACE_MS);
  goOn();
}

function undo() {
  stopOptimal();
  if (tossing === undefined) path.pop();
  tossing = undefined;
  player = Math.max(player, HELPED);
  draw();
}

/** @param {Game} chosen @param {number[]} falls */
function begin(chosen, falls = []) {
  stopOptimal();
  [game, path, tossing, tallied] = [chosen, falls, undefined, false];
  player = falls.length > 0 ? HELPED : ALONE;
  draw();
}

function followLink() {
  const [number, ...places] = location.hash.slice(1).split('.').map(Number);
  const chosen = data.games[number] || data.games[0];
  /** @type {number[]} */
  const falls = [];
  let state = 0;
  for (const place of places) {
    const fall = chosen.first_fall[chosen.first_move[state]] + place;
    if (!Number.isInteger(place) || place < 0 || fall >= chosen.first_fall[chosen.first_move[state + 1]]) break;
    falls.push(fall);
    state = chosen.target[fall];
  }
  begin(chosen, falls);
  if (falls.length < places.length || !data.games[number]) {
    byId('remark').textContent = `The link does not fit this game beyond step ${falls.length}.`;
  }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const other = `game${(data.games.indexOf(game) + 1) % data.games.length}`;
  const ids = new Map(Object.entries({u: 'undo', n: 'restart', o: 'optimal', h: 'hint', c: 'pick', a: other}));
  const control = /^[1-9]$/.test(event.key) ? byId('moves').children[Number(event.key) - 1] :
    document.getElementById(ids.get(event.key.toLowerCase()) || '');
  if (control instanceof HTMLElement) control.click();
}

byId('goal').textContent = data.goal;
byId('stops').append(...data.stops.flatMap((stop) => [' The program says ', element('code', '', stop), '.']));
byId('direction').textContent = data.maximize ? 'large' : 'small';
byId('objects').append(...data.games.map((each, number) => {
  const choice = Object.assign(element('input', ''), {type: 'radio', name: 'game', id: `game${number}`});
  choice.addEventListener('change', () => begin(each));
  return element('label', '', choice, ' ', number > 0 ? 'Atomic' : each.use, ' ',
    element('small', '', `(best: ${rounded(toNumber(each.optimum))})`));
}));
byId('objects').hidden = data.games.length < 2;
byId('undo').addEventListener('click', undo);
byId('restart').addEventListener('click', () => begin(game));
byId('optimal').addEventListener('click', toggleOptimal);
byId('hint').addEventListener('change', draw);
byId('pick').addEventListener('change', () => {
  tossing = undefined;
  draw();
});
addEventListener('keydown', onKey);
addEventListener('hashchange', followLink);
followLink();
