import { type Element, ElementId, findElement, wmmQosInfo } from './elements.js';
import { Category } from './management.js';

/** What a peer can do, from its association frame and later notifications. */
export interface Capabilities {
  qos: boolean;
  ht: boolean;
  vht: boolean;
  he: boolean;
  widthMhz: number;
  /** Its limit of spatial streams, once it has announced one. */
  streams?: number;
  /** The WMM QoS Info byte: U-APSD flags and the length of a service period. */
  qosInfo: number;
}

const HE_CAPABILITIES = 35;
const HT_40_MHZ = 0x02;
const HT_CHANNEL_WIDTH = 0;
const HT_SM_POWER_SAVE = 1;
const VHT_OPERATING_MODE = 2;

/** The U-APSD flag of each TID's access category: voice is bit 0, best effort bit 3. */
const UAPSD_FLAGS = [0x08, 0x04, 0x04, 0x08, 0x02, 0x02, 0x01, 0x01];

export function parseCapabilities(elements: readonly Element[]): Capabilities {
  const qosInfo = wmmQosInfo(elements);
  const ht = findElement(elements, ElementId.ht);
  const vht = findElement(elements, ElementId.vht) !== undefined;
  const htWidth = (ht?.[0] ?? 0) & HT_40_MHZ ? 40 : 20;
  return {
    qos: qosInfo !== undefined || ht !== undefined,
    ht: ht !== undefined,
    vht,
    he: elements.some(({ id, data }) => id === ElementId.extension && data[0] === HE_CAPABILITIES),
    widthMhz: vht ? 80 : htWidth,
    qosInfo: qosInfo ?? 0,
  };
}

/** What an HT or VHT action frame changes. */
export function notifiedCapabilities([category, action, value]: Buffer): Partial<Capabilities> {
  if (value === undefined) return {};
  if (category === Category.vht && action === VHT_OPERATING_MODE) {
    return { widthMhz: 20 << (value & 3), streams: ((value >> 4) & 7) + 1 };
  }
  if (category !== Category.ht) return {};
  if (action === HT_CHANNEL_WIDTH) return { widthMhz: value & 1 ? 40 : 20 };
  return action === HT_SM_POWER_SAVE ? { streams: value & 1 ? 1 : undefined } : {};
}

export function usesUapsd({ qosInfo }: Capabilities, tid: number): boolean {
  return (qosInfo & (UAPSD_FLAGS[tid] ?? 0)) !== 0;
}

/** How many frames one U-APSD service period may hold. */
export function servicePeriodLength({ qosInfo }: Capabilities): number {
  return ((qosInfo >> 5) & 3) * 2 || Infinity;
}
