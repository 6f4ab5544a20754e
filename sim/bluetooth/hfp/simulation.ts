import { phonebookPort } from '../../../actors/bluetooth/pipeline/phonebook-port.js';
import { defineActor } from '../../../actors/kernel/subsystem.js';
import { type Party, phaseOf } from '../../../protocols/bluetooth/hfp/calls.js';
import type { Stage } from '../../stage.js';
import { SimulatedCardSource } from '../pbap/card-source.js';
import { SAMPLE_CONTACTS } from '../pbap/sample-contacts.js';
import type { PhoneAction } from './events.js';
import type { FlavourName } from './flavours.js';
import { simGatewayMachine } from './gateway.js';
import type { BareLink, Gateway, Network } from './gateway-state.js';
import { type LinkKind, SimulatedLink } from './link.js';

/** The simulated phone's calls and contacts, and the handle that tests drive them by. */
export function simulateCalls(stage: Stage) {
  const { world, bridge } = stage;
  const gateway = (): Gateway => world.snapshot('gateway', simGatewayMachine).context;
  const act = (action: PhoneAction): void => world.send(action);
  const link = new SimulatedLink(stage);
  const cards = new SimulatedCardSource(world.clock, gateway);
  world.add({
    name: 'calls',
    actors: [defineActor('gateway', simGatewayMachine, { flavour: 'iphone' })],
  });
  bridge.connect('hfp', link.port);
  bridge.connect('pbap', phonebookPort(cards));

  return {
    /** Before the phone connects. It starts as an iPhone behind BlueALSA. */
    setUp({ flavour, link: kind = link.kind }: { flavour?: FlavourName; link?: LinkKind }): void {
      link.kind = kind;
      if (flavour) act({ type: 'sim.call.flavour', flavour });
    },
    /** A call comes in: from the first sample contact if none is named, and withheld for `{}`. */
    ring(caller: string | Party = SAMPLE_CONTACTS[0] ?? {}): void {
      act({ type: 'sim.call.ring', ...(typeof caller === 'string' ? { number: caller } : caller) });
    },
    /** The owner dials on the phone itself. */
    dial: (number: string): void => act({ type: 'sim.call.dial', number }),
    /** The far end answers, or the owner does on the phone. */
    pickUp: (): void => act({ type: 'sim.call.pickUp' }),
    /** The far end of the latest call hangs up, or that of the call with this index. */
    hangUp: (index?: number): void => act({ type: 'sim.call.hangUp', index }),
    setNetwork: (changes: Partial<Network>): void => act({ type: 'sim.call.network', changes }),
    useHandset: (isOnHandset = true): void => act({ type: 'sim.call.handset', isOnHandset }),
    useAssistant: (active = true): void => act({ type: 'sim.call.assistant', active }),
    /** Opens or closes a voice link with no call, as an app does for spoken directions. */
    setBareLink: (state: BareLink): void => act({ type: 'sim.call.bareLink', state }),
    /** Sends any text as the phone, line ends included. */
    say: (text: string): void => link.say(text),
    /** Makes the phone ignore commands, or heed them again. */
    setDeaf: (isDeaf = true): void => void (link.isDeaf = isDeaf),
    /** Its `contacts`, `favourites` and `isShared` may be replaced. */
    phonebook: cards.book,

    get phase() {
      return phaseOf(gateway().calls);
    },
    get list() {
      return gateway().calls;
    },
    get hasAssistant() {
      return gateway().hasAssistant;
    },
    get tones() {
      return gateway().tones;
    },
    get gains() {
      return gateway().gains;
    },
    /** The codec of the voice link, while a call's sound is in the car. */
    get voiceCodec() {
      return link.voiceCodec;
    },
    /** Whether the car's `speaker` and `microphone` are open for the phone. */
    get devices() {
      return link.devices;
    },
    /** The latest AT commands from the bridge. */
    get commands(): readonly string[] {
      return link.commands;
    },
    /** How often the bridge has sounded a ring of its own. */
    get localRings() {
      return link.rings;
    },
  };
}
