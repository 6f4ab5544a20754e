import { formatAddress, isGroup, type MacAddress } from '../../../../../protocols/wifi/address.js';
import { describeReason, describeStatus } from '../../../../../protocols/wifi/code-words.js';
import type { Fate } from '../../../../../protocols/wifi/fates.js';
import { Flag } from '../../../../../protocols/wifi/mac-header.js';
import { isDisconnection, isJoining } from '../../../../../protocols/wifi/management.js';
import { type LinkJournals, MAX_LINKS } from '../../link-journal.js';
import type { Arrival, ReceivedFrame } from '../../received-frame.js';
import { Reception } from '../../reception.js';
import { type Finding, times } from './finding.js';
import { type Ending, JoinAttempt } from './join-attempt.js';
import { eapolEvent, isCutEapol, type JoinEvent, managementEvent } from './join-events.js';

/** Different ones: the same failure again is only counted. */
const MAX_CONNECTION_FINDINGS = 1000;

interface Pair {
  station: MacAddress;
  accessPoint: MacAddress;
  attempt: JoinAttempt | undefined;
  /** The last frame of a finished handshake. */
  joinedAt: number;
  /** The Sequence Control of the station's last frame, and of the access point's. */
  lastSent: [number, number];
}

interface Counted {
  pair: Pair;
  finding: Finding & { lastFrame: number };
  count: number;
}

/** Follows each station's tries at joining, and its disconnections, as a bystander sees them. */
export class ConnectionWatch {
  #omitted = 0;
  readonly #pairs = new Map<string, Pair>();
  readonly #findings = new Map<string, Counted>();

  constructor(
    private readonly journals: LinkJournals,
    private readonly viewpoint: MacAddress | undefined,
  ) {}

  observe(frame: ReceivedFrame, fate: Fate): void {
    const { type, kind } = frame.header;
    const isEapol = frame.isSeenByHandshake || (fate === 'cut-short' && isCutEapol(frame));
    if (!isEapol && (kind !== 'management' || !(isJoining(type) || isDisconnection(type)))) return;
    if (frame.arrival.reception & Reception.recordedTwice) return;
    if (fate === 'repeated-management' || fate === 'replay' || fate === 'unsupported') return;
    const event = isEapol ? eapolEvent(frame) : managementEvent(frame);
    const pair = event && this.#pairOf(frame, event);
    if (!pair) return;
    if (event.type === 'left') this.#leave(pair, event, frame, fate === 'unprotected');
    else this.#follow(pair, event, frame.arrival);
  }

  /** Joins that are still under way are judged as far as they got. */
  findings(): Finding[] {
    const unfinished = [...this.#pairs.values()].flatMap(
      (pair) => this.#judgeSilence(pair, undefined) ?? [],
    );
    const [open, mended]: [Finding[], Finding[]] = [[], []];
    for (const { pair, finding, count } of this.#findings.values()) {
      const text = finding.text + (count > 1 ? `; this happened ${times(count)}` : '');
      if (finding.kind !== 'disconnection' && this.#wasUpAfter(pair, finding.lastFrame)) {
        mended.push({ ...finding, text: `${text}; it joined later` });
      } else open.push({ ...finding, text });
    }
    if (this.#omitted > 0) {
      const text = `${this.#omitted} more failed joins and disconnections are not listed; choose one device with --station`;
      open.push({ kind: 'disconnection', text });
    }
    return [...open, ...unfinished, ...mended];
  }

  /** Undefined for a retry of the frame before, and for the stations that are not asked about. */
  #pairOf({ header }: ReceivedFrame, { isFromAccessPoint }: JoinEvent): Pair | undefined {
    const { transmitter, receiver, sequenceControl } = header;
    const { viewpoint = transmitter } = this;
    const isToAll = isGroup(receiver) && this.journals.find(transmitter, viewpoint) !== undefined;
    if (viewpoint !== transmitter && viewpoint !== receiver && !isToAll) return undefined;
    const station = isFromAccessPoint ? receiver : transmitter;
    const accessPoint = isFromAccessPoint ? transmitter : receiver;
    const key = `${station}>${accessPoint}`;
    let pair = this.#pairs.get(key);
    if (!pair) {
      if (this.#pairs.size >= MAX_LINKS) this.#forgetOldest();
      pair = { station, accessPoint, attempt: undefined, joinedAt: 0, lastSent: [-1, -1] };
      this.#pairs.set(key, pair);
    }
    if (header.kind === 'data') return pair;
    const side = isFromAccessPoint ? 1 : 0;
    if (header.has(Flag.retry) && pair.lastSent[side] === sequenceControl) return undefined;
    pair.lastSent[side] = sequenceControl;
    return pair;
  }

  #forgetOldest(): void {
    const [oldest] = this.#pairs;
    if (!oldest) return;
    this.#conclude(oldest[1], this.#judgeSilence(oldest[1], undefined));
    this.#pairs.delete(oldest[0]);
  }

  #follow(pair: Pair, event: Exclude<JoinEvent, { type: 'left' }>, arrival: Arrival): void {
    const frames = {
      firstFrame: pair.attempt?.firstFrame ?? arrival.number,
      lastFrame: arrival.number,
    };
    const fail = (why: string, codes?: { status: number }): void =>
      this.#conclude(pair, { kind: 'join-failed', text: failure(pair, why), ...frames, ...codes });
    switch (event.type) {
      case 'joined':
        pair.joinedAt = arrival.number;
        return this.#conclude(pair, undefined);
      case 'refused': {
        const who = event.isFromAccessPoint ? 'the access point' : 'the station';
        const { what, status } = event;
        return fail(`${who} refused the ${what} with ${describeStatus(status)}`, { status });
      }
      case 'eapFailure':
        if (pair.attempt?.usesWps) return this.#conclude(pair, undefined);
        return fail('802.1X ended with an EAP failure; check its credentials and certificates');
      case 'step':
        if (pair.attempt?.isRestartedBy(event.step, arrival)) {
          this.#conclude(pair, this.#judgeSilence(pair, { by: 'restart', time: arrival.time }));
        }
        if (pair.attempt) pair.attempt.note(event.step, arrival);
        else pair.attempt = new JoinAttempt(event.step, arrival);
        pair.attempt.usesWps ||= event.usesWps === true;
    }
  }

  #leave(
    pair: Pair,
    { isFromAccessPoint, how, reason }: Extract<JoinEvent, { type: 'left' }>,
    { arrival, protection }: ReceivedFrame,
    isIgnored: boolean,
  ): void {
    const why =
      reason === undefined ? 'for a reason that cannot be read' : `with ${describeReason(reason)}`;
    const station = isGroup(pair.station) ? 'all its stations' : formatAddress(pair.station);
    const accessPoint = formatAddress(pair.accessPoint);
    const text = isFromAccessPoint
      ? `Access point ${accessPoint} ${how} ${station} ${why}`
      : `Station ${station} ${how} from ${accessPoint} ${why}`;
    const { number } = arrival;
    const left = {
      kind: 'disconnection',
      text,
      firstFrame: number,
      lastFrame: number,
      reason,
    } as const;
    if (isIgnored) {
      const remark =
        'but the link protects such frames and this one was in the clear, so it was ignored';
      return this.#record(pair, { ...left, text: `${text}, ${remark}` });
    }
    // It takes the keys of a finished handshake to protect the frame.
    const silence =
      protection !== 'clear'
        ? undefined
        : this.#judgeSilence(pair, { by: 'disconnection', time: arrival.time });
    if (silence?.kind !== 'join-failed') {
      this.#conclude(pair, silence);
      return this.#record(pair, left);
    }
    const ending = isFromAccessPoint ? `the access point ${how} it` : `it ${how}`;
    const whole = `${silence.text}; then ${ending} ${why}`;
    this.#conclude(pair, { ...silence, text: whole, lastFrame: number, reason });
  }

  #judgeSilence(pair: Pair, ending: Ending | undefined): Counted['finding'] | undefined {
    const { attempt } = pair;
    const silence = attempt?.describeSilence();
    if (!attempt || !silence || this.#wasUpAfter(pair, attempt.lastFrame)) return undefined;
    const frames = { firstFrame: attempt.firstFrame, lastFrame: attempt.lastFrame };
    if (attempt.hasFailed(ending)) {
      const text = failure(pair, `${silence.what}, so ${silence.cause}`);
      return { kind: 'join-failed', text, ...frames };
    }
    const [station, accessPoint] = [pair.station, pair.accessPoint].map(formatAddress);
    const text = `The capture cannot tell whether ${station} joined ${accessPoint}: ${silence.what}, or the sniffer missed the rest`;
    return { kind: 'undecided', text, ...frames };
  }

  #wasUpAfter({ station, accessPoint, joinedAt }: Pair, frame: number): boolean {
    const links = [
      this.journals.find(station, accessPoint),
      this.journals.find(accessPoint, station),
    ];
    return joinedAt > frame || links.some((link) => (link?.lastTrafficFrame ?? 0) > frame);
  }

  #conclude(pair: Pair, finding: Counted['finding'] | undefined): void {
    pair.attempt = undefined;
    if (finding) this.#record(pair, finding);
  }

  #record(pair: Pair, finding: Counted['finding']): void {
    const known = this.#findings.get(finding.text);
    if (known) {
      known.count++;
      known.finding.lastFrame = finding.lastFrame;
    } else if (this.#findings.size >= MAX_CONNECTION_FINDINGS) this.#omitted++;
    else this.#findings.set(finding.text, { pair, finding, count: 1 });
  }
}

function failure({ station, accessPoint }: Pair, why: string): string {
  return `Station ${formatAddress(station)} failed to join ${formatAddress(accessPoint)}: ${why}`;
}
