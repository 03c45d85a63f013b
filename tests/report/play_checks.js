'use strict';
// Plays pages of `advsim play` in frames, by their buttons and keys, and reports what it sees.

const lines = [];
const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));
const expect = (what, seen, wanted) => lines.push(seen === wanted ? `ok ${what}` : `FAULT ${what}: ${seen}`);

async function load(address, width = 1200) {
  const frame = Object.assign(document.createElement('iframe'), {src: address, width, height: 800});
  await new Promise((loaded) => document.body.appendChild(frame).addEventListener('load', loaded));
  const {contentDocument: page, contentWindow: view} = frame;
  view.addEventListener('error', (error) => lines.push(`FAULT ${address}: ${error.message}`));
  const all = (selector) => [...page.querySelectorAll(selector)];
  const text = (selector) => all(selector).map((each) => each.textContent).join('|');
  return {
    page, view, all, text,
    press: (keys) => [...keys].forEach((key) => view.dispatchEvent(new view.KeyboardEvent('keydown', {key}))),
    fits: () => page.documentElement.scrollWidth <= page.documentElement.clientWidth,
    async finish() {
      this.press('o');
      while (!text('#prompt').startsWith('The run')) await sleep(250);
    },
  };
}

// Takes the first of the best moves, and the coin's `side`. It lists each hint with the turns that lead to it.
async function winTheRegisterGame(side) {
  const game = await load('register.html');
  const turns = [];
  game.press('hc');
  for (let moves; (moves = game.all('#moves button')).length > 0;) {
    const name = (move) => move.querySelector('.name').textContent;
    const tossing = game.text('#prompt') === 'How does it fall?';
    for (const move of tossing ? [] : moves) {
      lines.push(`hint ${2 * side} ${move.querySelector('.worth').dataset.exact} ${[...turns, name(move)].join(' ')}`);
    }
    const move = tossing ? moves[side] : moves.find((each) => each.querySelector('.best'));
    if (!tossing) turns.push(name(move));
    move.click();
  }
  expect('the score', game.text('#prompt'), `The run is over, and scores ${side}.`);
  expect('the coin is marked', game.text('.coin'), `flip → ${2 * side}`);
  expect('a row for each step', game.all('#diagram tbody tr').length, turns.length);
  return game;
}

async function useTheControls(game) {
  const link = game.page.getElementById('link').getAttribute('href');
  const restored = await load(`register.html${link}`);
  expect('a link restores the run', restored.text('#diagram'), game.text('#diagram'));
  expect('picked coins are tallied apart', game.text('#tally td'),
    'You|0||You, with undo or picked coins|1|0|The best possible||1/2');
  const memory = game.text('#memory');
  game.press('u');
  expect('undo', game.text('#prompt'), 'Who moves?');
  game.press('1');
  expect('redo', game.text('#memory'), memory);
  game.press('c');
  game.press('n');
  expect('the next lines', game.all('mark').length, 4);
  expect('the next line in C++', game.text('mark').includes('co_await p.Read('), true);
  game.press('a');
  expect('atomic hints', game.all('.worth').map((hint) => hint.dataset.exact).join(), '1,1');
  await game.finish();
  expect('the optimal adversary', game.text('#tally td').endsWith('The optimal adversary|1|1|The best possible||1'), true);
  const broken = await load('register.html#0.0.99');
  expect('a broken link', broken.text('#remark'), 'The link does not fit this game beyond step 1.');
}

async function tossFairly() {
  const game = await load('coin.html');
  for (let games = 0; games < 300; ++games) game.press('1n');
  const [, count, mean] = game.text('#tally td').split('|');
  expect('every game counts', count, '300');
  // Its mean is 1/4, and this is over seven standard errors.
  expect('coins fall by their weights', Math.abs(mean - 0.25) < 0.18, true);
}

async function main() {
  await useTheControls(await winTheRegisterGame(0));
  await winTheRegisterGame(1);
  await tossFairly();
  const spin = await load('spin.html');
  spin.press('o');
  await sleep(5000);
  expect('an endless run', spin.text('#remark'), 'The run has been here before. One that never ends scores 0.');
  expect('is not played for ever', spin.all('#diagram tbody tr').length < 4, true);
  for (const name of ['register', 'nodes', 'messages', 'quorum', 'costs', 'hostile']) {
    const game = await load(`${name}.html`, 360);
    game.press('h');
    expect(`${name} fits a phone`, game.fits(), true);
    await game.finish();
    expect(`${name} still fits`, game.fits(), true);
    if (name === 'costs') {
      const rounds = game.all('#diagram tbody tr').length - 1;
      expect('the cost', game.text('#prompt'), `The run is over, and scores ${rounds}.`);
    }
    if (name !== 'hostile') continue;
    expect('text stays text', game.all('img').length + game.all('script').length, 2);
    expect('and is shown', game.text('#memory').includes('</script><img src=x>$DATA'), true);
  }
}

main().catch((error) => lines.push(`FAULT ${error}`)).then(() => {
  document.getElementById('report').textContent = [...lines, 'done'].join('\n');
});
