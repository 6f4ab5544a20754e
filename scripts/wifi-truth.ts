// Prints how well a replay of a lossy sniffer's capture agrees with the simulated receiver itself.
// Everything is seeded and on virtual time, so each run prints the same table.
import { type Agreement, compareWithReceiver } from './wifi-truth/ground-truth.js';

const SNIFFER_LOSSES = [0, 0.05, 0.2];
const AIRS = [
  { loss: 0.05, reordering: 0, duplication: 0.02 },
  { loss: 0.2, reordering: 0.02, duplication: 0.05 },
  { loss: 0.6, reordering: 0, duplication: 0.05 },
];
const SEEDS = [1, 3];
const BURSTS = 200;

const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
const share = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}%`;

const HEADINGS = [
  'Sniffer loss',
  'Packets',
  'Same outcome',
  'And the same wait',
  'Waits overlooked',
  'False timeouts',
  'Missed by the sniffer: reported, real',
];
row(...HEADINGS);
row(...HEADINGS.map(() => '---'));
for (const snifferLoss of SNIFFER_LOSSES) {
  const results = AIRS.flatMap((air) =>
    SEEDS.map((seed) => compareWithReceiver({ air, snifferLoss, bursts: BURSTS, seed })),
  );
  const sum = (pick: (result: Agreement) => number): number =>
    results.reduce((total, result) => total + pick(result), 0);
  const packets = sum((each) => each.packets);
  row(
    `${100 * snifferLoss}%`,
    packets,
    share(
      sum((each) => each.sameOutcome),
      packets,
    ),
    share(
      sum((each) => each.sameWait),
      packets,
    ),
    `${sum((each) => each.heldButPassed)} of ${sum((each) => each.held)}`,
    sum((each) => each.falseTimeouts),
    `${sum((each) => each.missedBySniffer.reported)}, ${sum((each) => each.missedBySniffer.real)}`,
  );
}
