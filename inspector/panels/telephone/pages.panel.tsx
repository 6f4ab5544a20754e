import type { simGraphicsMachine } from '../../../sim/car/catalogue.js';
import type { simTelephoneMachine } from '../../../sim/car/telephone/catalogue.js';
import type { TelephoneKey } from '../../../sim/car/telephone/display.js';
import { Button, Display, Hint, Lamp, type Panel, Row, useActor } from '../../cockpit/kit.js';
import './telephone.css';

const LAMPS = [
  ['red', 'No service', 'bad'],
  ['yellow', 'Roaming', 'warn'],
  ['green', 'Ready', 'good'],
] as const;
const PAD = ['1', '2', '3', '4', '5', '6', '7', '8', '9', '*', '0', '#'] as const;
const PAGE_KEYS: Partial<Record<string, [label: string, key: TelephoneKey][]>> = {
  dialPad: [
    ['Delete', 'delete'],
    ['Last', 'next'],
    ['Directory', 'directory'],
    ['Top 8', 'top8'],
  ],
  directory: [
    ['Previous', 'previous'],
    ['Next', 'next'],
    ['Dial pad', 'dialPad'],
  ],
  top8: [['Dial pad', 'dialPad']],
};

function View() {
  const telephone = useActor<typeof simTelephoneMachine>('world.simTelephone');
  const stage = useActor<typeof simGraphicsMachine>('world.simGraphics');
  // A MIR has a graphics stage, and no monitor.
  const graphics = useActor('world.simMonitor') && stage;
  if (!telephone) return null;
  const { lamps, entries, name, number } = telephone.context;
  const keys = PAGE_KEYS[telephone.state];
  const press = (key: TelephoneKey) => () => telephone.send({ type: 'sim.telephoneKey', key });

  return (
    <>
      <Row layout="spread">
        {LAMPS.map(([colour, label, tone]) => (
          <Lamp
            label={label}
            tone={tone}
            on={lamps[colour] !== 'off'}
            blinking={lamps[colour] === 'flashing'}
          />
        ))}
      </Row>
      {!graphics && <Hint>R/T on the wheel goes through the contacts.</Hint>}
      {graphics && !keys && (
        <Button
          label="Open on the monitor"
          icon="call"
          onClick={() => graphics.send({ type: 'sim.openPage', page: 'telephone' })}
        />
      )}
      {keys && (
        <>
          <Display label="Chosen number" columns={name ? 34 : 20}>
            {`${name} ${number}`.trim()}
          </Display>
          {telephone.isIn('dialPad') ? (
            <div class="telephone-pad">
              {PAD.map((key) => (
                <Button label={key} onClick={press(key)} />
              ))}
            </div>
          ) : (
            <div class="telephone-entries">
              {entries.map((label, row) => (
                <Button
                  label={label}
                  onClick={() => telephone.send({ type: 'sim.telephoneEntry', row })}
                />
              ))}
            </div>
          )}
          <Row layout="fill">
            {keys.map(([label, key]) => (
              <Button label={label} tone="quiet" onClick={press(key)} />
            ))}
          </Row>
        </>
      )}
    </>
  );
}

export const panel: Panel = {
  title: 'Car telephone',
  order: 41,
  needs: ['world.simTelephone'],
  View,
};
