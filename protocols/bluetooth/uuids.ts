const BASE = '-0000-1000-8000-00805f9b34fb';

/** The full form of an assigned 16-bit number. */
export function uuidOf(assigned: number): string {
  return assigned.toString(16).padStart(8, '0') + BASE;
}

/** The assigned 16-bit number of a UUID that has one. */
export function assignedNumberOf(uuid: string): number | undefined {
  return uuid.startsWith('0000') && uuid.endsWith(BASE)
    ? parseInt(uuid.slice(4, 8), 16)
    : undefined;
}

/** Reads `110b`, `0x110B` or a full UUID, and gives the full form in lower case. */
export function parseUuid(text: string): string | undefined {
  const uuid = text.trim().toLowerCase();
  if (/^(?:0x)?(?:[0-9a-f]{4}){1,2}$/.test(uuid)) return uuidOf(parseInt(uuid, 16));
  return /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(uuid) ? uuid : undefined;
}

export const SERVICES = {
  serialPort: uuidOf(0x1101),
  audioSource: uuidOf(0x110a),
  audioSink: uuidOf(0x110b),
  remoteControlTarget: uuidOf(0x110c),
  remoteControl: uuidOf(0x110e),
  handsFree: uuidOf(0x111e),
  audioGateway: uuidOf(0x111f),
  humanInterface: uuidOf(0x1124),
  phonebookServer: uuidOf(0x112f),
} as const;
