import type { ComponentChildren } from 'preact';

import type { adapterMachine, nowPlayingMachine } from '../../machines/bluetooth/catalogue.js';
import type { Problem } from '../../protocols/inspector/owner.js';
import { Badge, Hint, Lamp, useActor } from '../cockpit/kit.js';
import { panel as pairing } from '../panels/bluetooth/pairing.panel.js';
import './owner.css';
import { capitalised, Settings } from './settings.js';
import { usePolled } from './use-polled.js';

/** For somebody with a phone in the car, who need not know what an actor is. */
export function OwnerPage() {
  const hasBluetooth = useActor<typeof adapterMachine>('adapter') !== undefined;
  return (
    <div class="owner">
      <div>
        {hasBluetooth && (
          <Card title="Now playing">
            <NowPlaying />
          </Card>
        )}
        <Card title="Health">
          <Health />
        </Card>
        {hasBluetooth && (
          <Card title="Phones">
            <pairing.View />
          </Card>
        )}
      </div>
      <Card title="Settings">
        <Settings />
      </Card>
    </div>
  );
}

function Card({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <section class="card" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function NowPlaying() {
  const { phone, player } = useActor<typeof nowPlayingMachine>('nowPlaying')?.context ?? {};
  const devices = useActor<typeof adapterMachine>('adapter')?.context.devices;
  if (!phone) return <Hint>No phone is connected.</Hint>;
  const name = devices?.find(({ address }) => address === phone)?.name ?? phone;
  const { title, artist, album } = player?.track ?? {};
  return (
    <div class="now-playing">
      <bdi class="track">{title || 'Nothing is playing'}</bdi>
      <bdi>{[artist, album].filter(Boolean).join(' · ')}</bdi>
      <p>
        {player && (
          <Badge tone={player.status === 'playing' ? 'good' : 'off'}>{player.status}</Badge>
        )}
        <bdi>{name}</bdi>
      </p>
    </div>
  );
}

function Health() {
  const [problems] = usePolled<Problem[]>('api/health');
  if (!problems) return <Hint>Waiting for the bridge.</Hint>;
  if (problems.length === 0) return <Lamp tone="good" label="All is well" />;
  return problems.map(({ fault, remedy }) => (
    <div class="problem">
      <strong>{fault}</strong>
      <p>{capitalised(remedy)}</p>
    </div>
  ));
}
