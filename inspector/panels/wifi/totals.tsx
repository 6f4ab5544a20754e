import type { ReceiveView } from '../../../machines/wifi/receive-view.js';
import { Figure, Hint, Row } from '../../cockpit/kit.js';

export function Totals({ view: { frames, delivered, dropped } }: { view: ReceiveView }) {
  const drops = Object.entries(dropped).sort(([, one], [, other]) => other - one);
  return (
    <>
      <Row layout="fill">
        <Figure label="Frames" value={frames} />
        <Figure label="Delivered" value={delivered} />
        <Figure label="Dropped" value={drops.reduce((sum, [, count]) => sum + count, 0)} />
      </Row>
      {drops.length > 0 && (
        <Hint>{drops.map(([reason, count]) => `${count} ${reason}`).join(', ')}</Hint>
      )}
    </>
  );
}
