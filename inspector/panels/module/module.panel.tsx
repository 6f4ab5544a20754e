import { useState } from 'preact/hooks';

import type {
  moduleHotspotMachine,
  moduleLinkMachine,
  moduleStationMachine,
} from '../../../machines/module/catalogue.js';
import type { ModuleEventOf } from '../../../machines/module/events.js';
import type { Call } from '../../../protocols/module/calls.js';
import { describeReason } from '../../../protocols/module/disconnect-reasons.js';
import {
  Button,
  Facts,
  Hint,
  Lamp,
  type Panel,
  Row,
  useActor,
  useEvents,
  type Wire,
} from '../../cockpit/kit.js';
import './module.css';

const SHOWN_LINES = 8;
/** The simulated access point. */
const HOME = { ssid: 'Garage', password: 'open-sesame' };

function Transcript() {
  const [lines, setLines] = useState<string[]>([]);
  useEvents<ModuleEventOf<'module.line'>>('bridge', 'module.line', ({ text }) =>
    setLines((earlier) => [...earlier, text].slice(-SHOWN_LINES)),
  );
  if (lines.length === 0) return <Hint>What the module says will show here.</Hint>;
  return (
    <pre class="module-transcript" tabIndex={0} aria-label="What the module said">
      {lines.join('\n')}
    </pre>
  );
}

function Experiments({ ask }: { ask: (call: Wire<Call>) => void }) {
  return (
    <Row>
      <Button label="Scan" onClick={() => ask({ name: 'WIFISCAN' })} />
      <Button label={`Join ${HOME.ssid}`} onClick={() => ask({ name: 'STASTART', ...HOME })} />
      <Button
        label="Wrong password"
        onClick={() => ask({ name: 'STASTART', ...HOME, password: 'not-the-one' })}
      />
      <Button label="Leave" onClick={() => ask({ name: 'STASTOP' })} />
      <Button label="Reset" onClick={() => ask({ name: 'RST' })} />
    </Row>
  );
}

function View() {
  const link = useActor<typeof moduleLinkMachine>('module.link');
  const station = useActor<typeof moduleStationMachine>('module.station');
  const hotspot = useActor<typeof moduleHotspotMachine>('module.hotspot');
  const isSimulated = useActor('world.module') !== undefined;
  if (!link || !station) return null;
  const { network, net, reason } = station.context;
  const isJoining = station.isIn('connection.connecting') || station.isIn('connection.waiting');
  return (
    <>
      <Row>
        <Lamp label="Link" tone={link.isIn('open.ready') ? 'good' : 'bad'} />
        <Lamp
          label="Station"
          tone={isJoining ? 'warn' : 'good'}
          on={isJoining || station.isIn('connection.connected')}
          blinking={isJoining}
        />
        <Lamp label="Hotspot" tone="good" on={hotspot?.isIn('on') ?? false} />
      </Row>
      <Facts
        facts={{
          Network: network?.ssid,
          Address: net?.address,
          Trouble:
            link.context.trouble ?? (reason === undefined ? undefined : describeReason(reason)),
        }}
      />
      {isSimulated && (
        <Experiments
          ask={(call) => link.send({ type: 'module.request', request: { id: 'cockpit', call } })}
        />
      )}
      <Transcript />
    </>
  );
}

export const panel: Panel = { title: 'Wi-Fi module', order: 90, needs: ['module.link'], View };
