export const REASON = {
  leaving: 3,
  beaconLost: 256,
  noAccessPoint: 257,
  wrongPassword: 258,
  byApplication: 259,
  noAddress: 260,
} as const;

/** Codes under 256 are those of IEEE 802.11, table 9-49. The rest are the module's own. */
const REASONS: Record<number, [name: string, meaning: string]> = {
  1: ['UNSPECIFIED', 'the access point gave no reason'],
  2: ['PREV_AUTH_NOT_VALID', 'the earlier authentication is no longer valid'],
  3: ['DEAUTH_LEAVING', 'one side left the network'],
  4: ['DISASSOC_DUE_TO_INACTIVITY', 'the station was idle for too long'],
  5: ['DISASSOC_AP_BUSY', 'the access point has too many stations'],
  6: ['CLASS2_FRAME_FROM_NONAUTH_STA', 'the station is not authenticated'],
  7: ['CLASS3_FRAME_FROM_NONASSOC_STA', 'the station is not associated'],
  8: ['DISASSOC_STA_HAS_LEFT', 'one side ended the association'],
  9: ['STA_REQ_ASSOC_WITHOUT_AUTH', 'association came before authentication'],
  10: ['PWR_CAPABILITY_NOT_VALID', 'the transmit power range was refused'],
  11: ['SUPPORTED_CHANNEL_NOT_VALID', 'the channel list was refused'],
  12: ['BSS_TRANSITION_DISASSOC', 'the station was steered to another access point'],
  13: ['INVALID_IE', 'an information element was invalid'],
  14: ['MICHAEL_MIC_FAILURE', 'an integrity check failed'],
  15: ['4WAY_HANDSHAKE_TIMEOUT', 'the key handshake timed out'],
  16: ['GROUP_KEY_UPDATE_TIMEOUT', 'the group key update timed out'],
  17: ['IE_IN_4WAY_DIFFERS', 'the security settings changed during the handshake'],
  18: ['GROUP_CIPHER_NOT_VALID', 'the group cipher was refused'],
  19: ['PAIRWISE_CIPHER_NOT_VALID', 'the pairwise cipher was refused'],
  20: ['AKMP_NOT_VALID', 'the key management method was refused'],
  21: ['UNSUPPORTED_RSN_IE_VERSION', 'the RSN version is not supported'],
  22: ['INVALID_RSN_IE_CAPAB', 'the RSN capabilities were refused'],
  23: ['IEEE_802_1X_AUTH_FAILED', '802.1X authentication failed'],
  24: ['CIPHER_SUITE_REJECTED', 'the security policy forbids the cipher'],
  34: ['DISASSOC_LOW_ACK', 'too many frames went unacknowledged'],
  256: ['BEACON_LOST', 'the access point can no longer be heard'],
  257: ['NO_AP_FOUND', 'no access point with that SSID was found'],
  258: ['WRONG_PASSWORD', 'the password is wrong'],
  259: ['DISCONNECT_BY_APP', 'the application disconnected'],
  260: ['DHCP_TIMEOUT', 'the network gave out no address'],
};

export function reasonName(code: number): string {
  return REASONS[code]?.[0] ?? 'UNKNOWN';
}

/** Such as "the password is wrong (reason 258)". */
export function describeReason(code: number): string {
  return `${REASONS[code]?.[1] ?? 'the connection ended'} (reason ${code})`;
}
