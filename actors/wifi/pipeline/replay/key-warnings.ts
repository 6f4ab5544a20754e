import { BROADCAST, formatAddress } from '../../../../protocols/wifi/address.js';
import type { DropCounts } from '../../../../protocols/wifi/fates.js';
import type { LinkJournal } from '../link-journal.js';
import type { Surroundings } from '../receiver-context.js';
import { counted } from './report.js';

const MAX_KEY_WARNINGS = 12;

/** Why protected frames stayed shut, station by station, and what would open them. */
export function keyWarnings(
  links: readonly LinkJournal[],
  dropped: DropCounts,
  surroundings: Surroundings,
): string[] {
  const { keyring } = surroundings;
  const shut = dropped['no-key'] ?? 0;
  if (!keyring.hasPassphrase && !keyring.hasPmks && keyring.wepKeys.length === 0) {
    const remedy = 'add --ssid with --passphrase, --pmk or --wep-key';
    return shut > 0 ? [`No key was given for ${counted(shut, 'protected frame')}; ${remedy}`] : [];
  }

  // A wrong key comes first, so that a crowd of other networks' stations cannot push it out.
  const isWrong = (link: LinkJournal): number => Number(link.keyOutcome === 'wrong');
  const ordered = links.toSorted((one, other) => isWrong(other) - isWrong(one));
  const warnings = [...new Set(ordered.flatMap((link) => diagnose(link, surroundings) ?? []))];
  if (warnings.length === 0 && shut > 0 && links.every(({ decrypted }) => decrypted === 0)) {
    return [
      `The capture has no handshake that gives the key of ${counted(shut, 'protected frame')}`,
    ];
  }
  const rest = warnings.splice(MAX_KEY_WARNINGS).length;
  return rest > 0 ? [...warnings, `${rest} more stations lack their keys`] : warnings;
}

function diagnose(link: LinkJournal, { keyring, networks }: Surroundings): string | undefined {
  const ends = [link.receiver, link.transmitter] as const;
  const [client, accessPoint] = link.isFromAccessPoint ? ends : [ends[1], ends[0]];
  const station = `station ${formatAddress(client)}`;
  const network = formatAddress(accessPoint);
  const isShut = link.dataFrames > 0 && link.decrypted === 0 && (link.dropped['no-key'] ?? 0) > 0;

  if (link.usesWep && link.decrypted === 0 && link.dropped['bad-mic']) {
    return `Wrong WEP key for the network ${network}: no frame passes its integrity check`;
  }
  if (link.usesWep && isShut) return `The network ${network} uses WEP; add its key with --wep-key`;
  if (link.receiver === BROADCAST) return undefined;

  switch (link.keyOutcome) {
    case 'wrong':
      return keyring.hasPmks
        ? `Wrong ${keyring.hasPassphrase ? 'passphrase or PMK' : 'PMK'} for ${station}: none of those given passes the MIC of its latest handshake with ${network}`
        : `Wrong passphrase for ${station}: it fails the MIC of the handshake with ${network}; check the passphrase and the SSID`;
    case 'other-network':
      return `The SSID given is "${keyring.ssid ?? ''}", but ${station} joined "${networks.get(accessPoint)?.ssid ?? ''}"; check --ssid`;
    case 'needs-pmk':
      return `No passphrase gives the keys of ${station}, which uses SAE, OWE or 802.1X; add its PMK with --pmk`;
    case 'none-given':
      return `No key was given for ${station}, which uses WPA; add --ssid with --passphrase`;
    case 'unsupported':
      return `The keys of ${station} come from fast transition or another suite that is not supported`;
    case 'incomplete':
      return `The latest handshake of ${station} is incomplete: a key needs message 2, with message 1 or 3`;
    case undefined:
      return isShut
        ? `The capture has no handshake for ${station}, so its key is unknown; capture while it connects to ${network}`
        : undefined;
    case 'found':
      return undefined;
  }
}
