import type { Stage } from '../stage.js';
import { addDevice, addHeadset, addPlayer } from './handles.js';
import { simulateCalls } from './hfp/simulation.js';
import { HEADPHONES, type Identity, PHONE, SECOND_PHONE } from './identities.js';
import { type CardState, SimulatedSpeaker } from './speaker.js';
import { Radio } from './stack/radio.js';
import { simulatedStack } from './stack/stack.js';

export interface PhoneOptions {
  /** Plays as soon as it is connected, with nobody to press a key. */
  eager?: boolean;
}

/** How a further simulated device differs from the usual one. */
export type NearbyOptions = Partial<Identity> & { paired?: boolean };

/** Puts a simulated Bluetooth stack into the bridge, and a paired phone beside it. */
export function simulatePhone(stage: Stage, { eager = false }: PhoneOptions = {}) {
  const { world, bridge } = stage;
  const radio = new Radio(world);
  const stack = simulatedStack(radio);
  const speaker = new SimulatedSpeaker(
    world.clock,
    (address) => !!radio.links.get(address)?.streaming,
  );
  radio.hear('peer.streaming', () => speaker.reviewSoon());
  bridge.connect('bluetooth', stack);
  bridge.connect('speaker', speaker.port);

  const added = { phone: 0, headphones: 0 };
  const nextId = (kind: keyof typeof added): string =>
    added[kind]++ ? kind + String(added[kind]) : kind;

  function addPhone(identity: Identity, isPaired: boolean) {
    const id = nextId('phone');
    return Object.assign(addDevice(world, radio, id, identity, isPaired), {
      player: addPlayer(world, id, identity.address, eager),
      /** Whether its music comes out of the car's speakers. */
      isHeard: () => speaker.plays(identity.address),
    });
  }

  return Object.assign(addPhone(PHONE, true), {
    calls: simulateCalls(stage),
    /** The car's side of the air. */
    stack,
    /** The car's sound card, and the program that plays the music on it. */
    speaker: {
      setCard: (state: CardState): void => speaker.setCard(state),
      killPlayer: (): void => speaker.killPlayer(),
      hangPlayer: (): void => speaker.hangPlayer(),
    },
    /** More devices, unpaired unless the options say otherwise. Each needs an address of its own. */
    nearby: {
      /** A radio alone, for a simulator that brings profiles of its own. */
      addDevice: (id: string, identity: Identity, paired: boolean) =>
        addDevice(world, radio, id, identity, paired),
      addPhone: ({ paired = false, ...identity }: NearbyOptions = {}) =>
        addPhone({ ...SECOND_PHONE, ...identity }, paired),
      addHeadphones({ paired = false, ...changes }: NearbyOptions = {}) {
        const identity = { ...HEADPHONES, ...changes };
        const id = nextId('headphones');
        return Object.assign(addDevice(world, radio, id, identity, paired), {
          controls: addHeadset(world, id, identity.address),
        });
      },
    },
  });
}

/** A paired phone: its link, its `player` and its `calls`. */
export type SimulatedPhone = ReturnType<typeof simulatePhone>;
