import { Subject } from 'rxjs';

import type { ActorSystem } from '../../../actors/kernel/actor-system.js';
import type { HfpPort, HfpPortEvent } from '../../../machines/bluetooth/hfp/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { gatewayFeatures, type VoiceCodec } from '../../../protocols/bluetooth/hfp/features.js';
import { GatewayReader } from '../../../protocols/bluetooth/hfp/gateway-reader.js';
import { seededRandom } from '../../../protocols/kernel/random.js';
import type { Stage } from '../../stage.js';
import type { ProfileChanged } from '../piconet.js';
import type { LinkInput, LinkOutput, PhoneAction } from './events.js';

/** `bare` is the RFCOMM channel itself. `bluealsa` is what BlueALSA 4.0 lets its client see of one. */
export type LinkKind = 'bare' | 'bluealsa';

const LATENCY_MS = 10;
const KEPT_COMMANDS = 200;
const BLUEALSA_SET_UP = ['AT+BRSF=116', 'AT+BAC=1', 'AT+CIND=?', 'AT+CIND?', 'AT+CMER=3,0,0,1,0'];
/** BlueALSA sends these by itself, a while after the set-up. */
const BLUEALSA_GAINS = { afterMs: 2_500, commands: ['AT+VGM=15', 'AT+VGS=15'] };

/** The radio between the simulated phone and the bridge. It carries text, and the real reader reads it. */
export class SimulatedLink {
  kind: LinkKind = 'bluealsa';
  /** While set, the bridge's commands are lost on the way. */
  isDeaf = false;
  /** The latest commands of the bridge. */
  readonly commands: string[] = [];
  /** How often the bridge has sounded a ring of its own. */
  rings = 0;
  voiceCodec: VoiceCodec | undefined;
  /** Which of the car's devices the bridge has open for the voice link. */
  devices = { speaker: false, microphone: false };
  readonly port: HfpPort;

  readonly #events = new Subject<HfpPortEvent>();
  readonly #random;
  #isAudible = false;
  #link:
    { address: Address; features: number; ownReplies: number; reader?: GatewayReader } | undefined;

  constructor(private readonly stage: Stage) {
    this.#random = seededRandom(stage.seed);
    const { bus } = stage.world as ActorSystem<LinkOutput | ProfileChanged>;
    const listening = bus.stream('sim.gateway.says').subscribe(({ lines }) => this.#carry(lines));
    listening.add(bus.stream('sim.gateway.voice').subscribe((voice) => this.#voice(voice)));
    listening.add(bus.stream('sim.profile').subscribe((change) => this.#change(change)));
    this.port = {
      events: this.#events,
      commands: {
        'hfp.attach': ({ address }) =>
          stage.world.clock.setTimeout(() => this.#attach(address), LATENCY_MS),
        'hfp.write': ({ line }) => {
          if (this.commands.push(line) > KEPT_COMMANDS) this.commands.shift();
          if (!this.isDeaf)
            this.#later(() => this.#tellPhone({ type: 'sim.gateway.command', line }));
        },
        'hfp.openVoiceLink': () => this.#moveSound(false),
        'hfp.closeVoiceLink': () => this.#moveSound(true),
        'hfp.playRing': () => this.rings++,
        'hfp.gains': () => undefined,
        'hfp.sound': ({ speaker, microphone }) => (this.devices = { speaker, microphone }),
      },
      close: () => listening.unsubscribe(),
    };
  }

  /** Puts text on the link as the phone would, cut into reads at random. */
  say(text: string): void {
    const bytes = new TextEncoder().encode(text);
    const cut = this.kind === 'bare' ? Math.floor(this.#random() * bytes.length) : 0;
    for (const read of [bytes.subarray(0, cut), bytes.subarray(cut)]) {
      this.#later(() =>
        this.#link?.reader?.read(read).forEach((report) => this.#events.next(report)),
      );
    }
  }

  #voice({ codec, audible = false }: { codec?: VoiceCodec; audible?: boolean }): void {
    this.voiceCodec = codec;
    const report = (): void => {
      this.#events.next({ type: 'hfp.voiceLink', codec });
      if (audible !== this.#isAudible) this.#events.next({ type: 'hfp.voiceActivity', audible });
      this.#isAudible = audible;
    };
    this.stage.world.clock.setTimeout(report, LATENCY_MS);
  }

  #change({ profile, address, up }: ProfileChanged): void {
    if (profile !== 'hfp' || (!up && address !== this.#link?.address)) return;
    this.#link = up ? { address, features: 0, ownReplies: 0 } : undefined;
    this.#tellPhone({ type: 'sim.gateway.link', up: false });
    if (!up) return;
    this.#tellPhone({ type: 'sim.gateway.link', up });
    if (this.kind === 'bare') return;
    this.#askAsBluealsa(BLUEALSA_SET_UP);
    this.#later(() => this.#askAsBluealsa(BLUEALSA_GAINS.commands), BLUEALSA_GAINS.afterMs);
  }

  #askAsBluealsa(commands: string[]): void {
    if (this.#link) this.#link.ownReplies += commands.length;
    for (const line of commands) this.#tellPhone({ type: 'sim.gateway.command', line });
  }

  #carry(lines: string[]): void {
    const link = this.#link;
    if (!link) return;
    if (this.kind === 'bare') return this.say(lines.map((line) => `\r\n${line}\r\n`).join(''));
    for (const line of lines) {
      if (line.startsWith('+BRSF:')) link.features = Number(line.slice(6));
      if (line === 'OK' && link.ownReplies > 0) link.ownReplies--;
      else if (link.reader) this.say(`\r\n${line.includes(':') ? '' : ':'}${line}\r\n`);
    }
  }

  #attach(address: Address): void {
    const link = this.#link;
    if (link?.address !== address) return;
    link.reader ??= new GatewayReader();
    const adopted = this.kind === 'bluealsa';
    this.#events.next({ type: 'hfp.attached', adopted, features: gatewayFeatures(link.features) });
  }

  #moveSound(isOnHandset: boolean): void {
    if (this.kind === 'bare')
      return this.#later(() => this.#tellPhone({ type: 'sim.call.handset', isOnHandset }));
    this.#events.next({
      type: 'hfp.voiceLinkRefused',
      reason: 'BlueALSA leaves that to the phone',
    });
  }

  #tellPhone(event: LinkInput | PhoneAction): void {
    this.stage.world.send(event);
  }

  /** What is still on its way when the link ends is lost. */
  #later(work: () => void, delay = LATENCY_MS): void {
    const link = this.#link;
    this.stage.world.clock.setTimeout(() => link === this.#link && work(), delay);
  }
}
