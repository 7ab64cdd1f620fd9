// Races sparseflow against its peers on one thread. `npm run bench -- lasso` runs one race.
// A race is a module whose default export yields rows:
// { work, peer, seconds, peerSeconds }, { work, ratio } or { work, note }.
const RACES = [
  'lasso',
  'omp',
  'long-signal',
  'gaps',
  'compression',
  'decompositions',
  'csv',
  'figures',
  'sweeps',
];

const time = (seconds) =>
  seconds === undefined ? '' : `${Number((1000 * seconds).toPrecision(3))} ms`;
const print = (work, peer, ours, theirs, ratio) =>
  console.log(
    work.padEnd(38) +
      peer.padEnd(32) +
      [ours, theirs, ratio].map((cell) => cell.padStart(11)).join(''),
  );

const chosen = process.argv.length > 2 ? process.argv.slice(2) : RACES;
const unknown = chosen.find((name) => !RACES.includes(name));
if (unknown) {
  console.error(`There is no race "${unknown}". The races are ${RACES.join(', ')}.`);
  process.exit(2);
}

print('work', 'peer', 'ours', 'theirs', 'speed-up');
for (const name of chosen) {
  const { default: race } = await import(`./${name}.js`);
  for await (const {
    work,
    peer = '',
    seconds,
    peerSeconds,
    ratio = peerSeconds / seconds,
    note,
  } of race()) {
    if (note) console.log(work.padEnd(38) + note);
    else
      print(work, peer, time(seconds), time(peerSeconds), `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`);
  }
}
