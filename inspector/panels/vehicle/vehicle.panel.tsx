import type {
  parkingMachine,
  vehicleStateMachine,
} from '../../../machines/car/vehicle/catalogue.js';
import type { Fact } from '../../../machines/car/vehicle/events.js';
import type { Gear } from '../../../protocols/ibus/messages/cluster.js';
import { Facts, Figure, Lamp, type Panel, Row, useActor } from '../../cockpit/kit.js';

const GEARS: Record<Gear, string | undefined> = {
  none: undefined,
  park: 'P',
  reverse: 'R',
  neutral: 'N',
  drive: 'D',
  first: '1',
  second: '2',
  third: '3',
  fourth: '4',
  fifth: '5',
};

/** `rearDriver` as `rear driver`. */
const words = (name: string): string => name.replace(/[A-Z]/g, ' $&').toLowerCase();

function describeDoors({ locking, doors, windows, lids }: Fact<'doors'>): string {
  const open = [
    ...doors.map((door) => `${door} door`),
    ...windows.map((door) => `${door} window`),
    ...lids,
  ];
  return words(open.length > 0 ? `${locking}; open: ${open.join(', ')}` : locking);
}

function describeParking({ active, nearestCm }: Fact<'parking'>): string {
  if (!active) return 'off';
  return nearestCm === null ? 'clear' : `${nearestCm} cm`;
}

function View() {
  const facts = useActor<typeof vehicleStateMachine>('vehicleState')?.context.facts;
  const parking = useActor<typeof parkingMachine>('parking')?.context.published;
  if (!facts) return null;
  const {
    'vehicle.speed': speed,
    'vehicle.drivetrain': drivetrain,
    'vehicle.temperature': temperature,
    'vehicle.odometer': odometer,
    'vehicle.trip': trip,
    'vehicle.doors': doors,
    'vehicle.time': time,
  } = facts;
  const lit = facts['vehicle.lamps']?.on ?? [];
  return (
    <>
      <Row layout="fill">
        <Figure label="Speed" value={speed?.kmh} unit="km/h" />
        <Figure label="Engine" value={speed?.rpm} unit="rpm" />
        <Figure label="Gear" value={drivetrain && GEARS[drivetrain.gear]} />
      </Row>
      <Row layout="spread">
        <Lamp label="Left" tone="good" on={lit.includes('left')} blinking={lit.includes('left')} />
        <Lamp label="Parking" tone="warn" on={lit.includes('parking')} />
        <Lamp label="Beam" tone="info" on={lit.includes('lowBeam') || lit.includes('highBeam')} />
        <Lamp
          label="Right"
          tone="good"
          on={lit.includes('right')}
          blinking={lit.includes('right')}
        />
      </Row>
      <Facts
        facts={{
          Outside: temperature && `${temperature.outsideC} °C`,
          Coolant: temperature && `${temperature.coolantC} °C`,
          Odometer: odometer && `${odometer.km.toLocaleString('en')} km`,
          Range: trip?.values.range,
          Doors: doors && describeDoors(doors),
          'Parking sensors': parking && describeParking(parking),
          ...(time && { 'GPS time': time.utc.replace('T', ' ').replace('Z', ' UTC') }),
        }}
      />
    </>
  );
}

export const panel: Panel = { title: 'Vehicle', order: 50, needs: ['vehicleState'], View };
