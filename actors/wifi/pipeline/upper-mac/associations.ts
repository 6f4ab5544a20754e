import { parseCapabilities } from '../../../../protocols/wifi/capabilities.js';
import {
  type Element,
  ExtensionId,
  hasExtension,
  parseSecurity,
  type Security,
} from '../../../../protocols/wifi/elements.js';
import { FrameType, type MacHeader } from '../../../../protocols/wifi/mac-header.js';
import {
  elementsOf,
  FieldOffset,
  isAssociationRequest,
  isAssociationResponse,
  Reason,
  ssidOf,
  Status,
} from '../../../../protocols/wifi/management.js';
import {
  parseTransition,
  usesFastTransition,
} from '../../../../protocols/wifi/security/fast-transition.js';
import type { Direction } from '../keys/handshake.js';
import type { UnsupportedFeature } from '../keys/key-record.js';
import type { ReceiverContext } from '../receiver-context.js';
import type { Station } from '../stations/station.js';

/** A frame in the clear. */
export interface PlainFrame {
  header: MacHeader;
  body: Buffer;
}

const FAST_TRANSITION_ALGORITHM = 2;
/** The reasons with which a device answers the frames of one that it does not know. */
const REJECTIONS: number[] = [Reason.notAuthenticated, Reason.notAssociated];

/** Keeps a receiver's stations in step with the frames that begin and end associations. */
export class Associations {
  #accessPoint: Station | undefined;

  constructor(private readonly context: ReceiverContext) {}

  /** Whether the receiver was seen to associate with an access point, and still is. */
  get isClient(): boolean {
    return this.#accessPoint !== undefined && this.#accessPoint.port !== 'closed';
  }

  apply(station: Station, frame: PlainFrame, direction: Direction): void {
    const { type } = frame.header;
    if (type === FrameType.authentication) this.#authenticate(station, frame);
    else if (isAssociationRequest(type)) this.#request(station, frame, direction);
    else if (isAssociationResponse(type)) this.#respond(station, frame, direction);
    else this.#disconnect(station, frame, direction);
  }

  #authenticate(station: Station, { header, body }: PlainFrame): void {
    const isFirst = body.readUInt16LE(FieldOffset.authenticationStep) === 1;
    if (isFirst) station.firstFrameOfJoin = this.context.journals.frame;
    if (isFirst && body.readUInt16LE(0) === FAST_TRANSITION_ALGORITHM) {
      this.#choose(station, parseSecurity(elementsOf(header.type, body)));
    }
    station.joins.awaitsResponse = true;
    station.send({ type: 'station.authenticating' });
  }

  #request(station: Station, { header, body }: PlainFrame, direction: Direction): void {
    const elements = elementsOf(header.type, body);
    const security = parseSecurity(elements);
    const { networks, journals } = this.context;
    // A request shows that the network is protected, but only its beacons show what it offers.
    const offer = networks.get(header.receiver)?.security;
    networks.learn(header.receiver, {
      ssid: ssidOf(elements),
      security: offer ?? (security && { ...security, managementProtection: 'off' }),
    });
    this.#choose(station, security);
    station.firstFrameOfJoin ??= journals.frame;
    station.joins.awaitsResponse = true;
    station.send({ type: 'station.associating' });
    if (isRoam(elements, station.security)) {
      station.observeRoam(elements, direction === 'sent' ? 'authenticator' : 'supplicant', false);
    }
    if (direction === 'sent') return;
    station.capabilities = parseCapabilities(elements);
    station.notePower(header);
  }

  /** Anyone can send a request, so it must not switch off the protection of a link that is up. */
  #choose(station: Station, security: Security | undefined): void {
    if (!station.protectsManagement) station.security = security;
  }

  #respond(station: Station, { header, body }: PlainFrame, direction: Direction): void {
    const status = body.readUInt16LE(FieldOffset.associationStatus);
    const isReceived = direction === 'received';
    if (status !== Status.success) {
      const cause = `association refused, status ${status}`;
      if (station.port === 'closed')
        station.leave(cause, isReceived ? 'peer' : 'self, rejecting its data');
      return;
    }
    const elements = elementsOf(header.type, body);
    if (isReceived) {
      if (this.#accessPoint !== station) this.#accessPoint?.leave('roamed to another access point');
      this.#accessPoint = station;
      station.capabilities = parseCapabilities(elements);
    }
    const offered = parseSecurity(elements);
    if (isRoam(elements, offered)) station.security ??= offered;
    station.associate();
    if (isRoam(elements, station.security)) {
      station.observeRoam(elements, isReceived ? 'authenticator' : 'supplicant', true);
    }
    const feature = unsupportedFeatureOf(elements);
    if (feature) this.#noteUnsupported(station, feature, isReceived);
    station.firstFrameOfJoin = undefined;
  }

  #noteUnsupported(
    station: Station,
    feature: UnsupportedFeature,
    isFromAccessPoint: boolean,
  ): void {
    const { journal } = station;
    const { frame } = this.context.journals;
    journal.isFromAccessPoint = isFromAccessPoint;
    journal.keys.unsupported = {
      feature,
      firstFrame: station.firstFrameOfJoin ?? frame,
      lastFrame: frame,
    };
    journal.note('keys', `a ${feature} connection, whose keys are not derived`);
    // FILS agrees on its keys within the association.
    if (feature === 'FILS') station.authorise(false);
  }

  #disconnect(station: Station, { header, body }: PlainFrame, direction: Direction): void {
    const what = header.type === FrameType.deauthentication ? 'deauthenticated' : 'disassociated';
    const reason = body.readUInt16LE(FieldOffset.reason);
    const sender = REJECTIONS.includes(reason) ? 'self, rejecting its data' : 'self';
    station.leave(`${what}, reason ${reason}`, direction === 'received' ? 'peer' : sender);
  }
}

/** The first association in a mobility domain has the element too, but with no nonces. */
function isRoam(elements: readonly Element[], security: Security | undefined): boolean {
  if (!security || !usesFastTransition(security.akm)) return false;
  return parseTransition(elements, security.akm)?.nonces[0].some(Boolean) ?? false;
}

function unsupportedFeatureOf(response: readonly Element[]): UnsupportedFeature | undefined {
  // What follows a FILS session element is encrypted, and may look like any element.
  if (hasExtension(response, ExtensionId.filsSession)) return 'FILS';
  return hasExtension(response, ExtensionId.multiLink) ? 'multi-link' : undefined;
}
