import type { DataElement } from '../../../protocols/bluetooth/profiles/data-element.js';
import type { ServiceRecord } from '../../../protocols/bluetooth/profiles/sdp.js';
import { toHex } from '../../../protocols/kernel/hex.js';

const hex = (value: number, bytes: number): string =>
  `0x${value.toString(16).padStart(bytes * 2, '0')}`;

/** A record as BlueZ takes it. Text goes as hex, so that no name can be read as markup. */
export function recordXml(record: ServiceRecord): string {
  const attributes = [...record].map(
    ([id, value]) => `<attribute id="${hex(id, 2)}">${elementXml(value)}</attribute>`,
  );
  return `<record>${attributes.join('')}</record>`;
}

function elementXml(element: DataElement): string {
  switch (element.kind) {
    case 'uint':
      return `<uint${element.bytes * 8} value="${hex(element.value, element.bytes)}"/>`;
    case 'uuid':
      return `<uuid value="${hex(element.value, 2)}"/>`;
    case 'boolean':
      return `<boolean value="${String(element.value)}"/>`;
    case 'text':
      return `<text encoding="hex" value="${toHex(element.value, '')}"/>`;
    case 'sequence':
      return `<sequence>${element.value.map(elementXml).join('')}</sequence>`;
    case 'other':
      return '<nil/>';
  }
}
