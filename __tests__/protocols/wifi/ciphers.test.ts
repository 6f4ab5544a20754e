import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';

import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { buildHeader, FrameType, MacHeader } from '../../../protocols/wifi/mac-header.js';
import { WorkArea } from '../../../protocols/wifi/security/ccm-batch.js';
import { cmac } from '../../../protocols/wifi/security/cmac.js';
import { sealedFrameOf } from '../../../protocols/wifi/security/frame-cipher.js';
import { BipSuite, IntegrityKey } from '../../../protocols/wifi/security/integrity-key.js';
import { masterKeyOf, prf } from '../../../protocols/wifi/security/key-derivation.js';
import { michael } from '../../../protocols/wifi/security/michael.js';
import { KEY_LENGTHS, TemporalKey } from '../../../protocols/wifi/security/temporal-key.js';
import { mixKey } from '../../../protocols/wifi/security/tkip.js';
import { wifiFixture } from '../../support/wifi-captures.js';

const hex = (text) => Buffer.from(text, 'hex');

/** It is shared, so that each batch finds the leavings of the last. */
const workArea = new WorkArea();

function openAll(key, mpdus) {
  if (!key.opensBatches) return undefined;
  const frames = mpdus.map((mpdu) => ({ ...sealedFrameOf(mpdu), body: undefined }));
  workArea.clear();
  key.openAll(
    frames,
    workArea,
    (frame, { bytes }, start, end) => (frame.body = bytes.subarray(start, end)),
  );
  return frames.map(({ body }) => body);
}

describe('the test vectors of 802.11', () => {
  const vectors = JSON.parse(readFileSync(wifiFixture('vectors.json'), 'utf8'));
  const aes = ['ccmp', 'gcmp'].flatMap((mode) =>
    vectors[mode].map((vector) => ({
      ...vector,
      cipher: `${mode.toUpperCase()}-${vector.tk.length * 4}`,
    })),
  );

  test.each(aes)('$name', ({ cipher, tk, pn, key_id, header, plaintext, encrypted_mpdu }) => {
    const key = new TemporalKey(cipher, hex(tk), { id: key_id });
    const frame = sealedFrameOf(hex(encrypted_mpdu));

    expect(key.open(frame.bytes, frame.header)).toEqual(hex(plaintext));
    expect(openAll(key, [frame.bytes])).toEqual(
      cipher.startsWith('CCMP') ? [hex(plaintext)] : undefined,
    );
    expect(key.packetNumber(frame)).toBe(parseInt(pn, 16));
    expect(key.seal(hex(header), hex(plaintext), parseInt(pn, 16))).toEqual(frame.bytes);
  });

  test.each(vectors.tkip)('TKIP, $name', (vector) => {
    const key = new TemporalKey(
      'TKIP',
      hex(vector.tk + vector.mic_key_from_ap + vector.mic_key_to_ap),
    );
    const mpdu = hex(vector.encrypted_mpdu);
    const header = new MacHeader(mpdu);
    const signed = hex(vector.plaintext + vector.michael_mic);

    expect(key.open(mpdu, header)).toEqual(signed);
    expect(key.michael({ ...header, body: hex(vector.plaintext) }, 0)).toEqual(
      hex(vector.michael_mic),
    );
    expect(key.seal(hex(vector.header), signed, parseInt(vector.tsc, 16))).toEqual(mpdu);
  });

  test.each(vectors.tkip_key_mixing)('TKIP key mixing at $tsc', ({ tk, ta, tsc, rc4_key }) => {
    expect(mixKey(hex(tk), hex(ta), parseInt(tsc, 16))).toEqual(hex(rc4_key));
  });

  test.each(vectors.michael)('Michael of "$message"', ({ key, message, mic }) => {
    expect(michael(hex(key), hex(message))).toEqual(hex(mic));
  });

  test.each(vectors.pbkdf2)('PSK %#', ({ passphrase, ssid, psk }) => {
    expect(masterKeyOf(hex(passphrase).toString(), hex(ssid).toString())).toEqual(hex(psk));
  });

  test.each(vectors.prf_sha1)('PRF %#', ({ key, label, data, output }) => {
    expect(prf(hex(key), hex(label).toString(), hex(data), output.length / 2)).toEqual(hex(output));
  });
});

test.each([
  ['', 'bb1d6929e95937287fa37d129b756746'],
  ['6bc1bee22e409f96e93d7e117393172a', '070a16b46b4d4144f79bdd9dd04a287c'],
])('AES-CMAC of "%s" is that of RFC 4493', (message, mac) => {
  expect(cmac(hex('2b7e151628aed2a6abf7158809cf4f3c'), hex(message))).toEqual(hex(mac));
});

test('BIP signs a broadcast Deauthentication as annex M.9.1 does', () => {
  const key = new IntegrityKey(BipSuite.cmac128, hex('4ea9543e09cf2b1eca66ffc58bdecbcf'), 4, 3);
  const header = hex('c0000000ffffffffffff0200000000000200000000000900');

  expect(key.sign(header, hex('0200'))).toEqual(hex('02004c10040004000000000048dfbfa7b8278872'));
});

const anyFrame = fc.record({
  type: fc.constantFrom(FrameType.data, FrameType.qosData, FrameType.action),
  flags: fc.nat(255),
  qos: fc.nat(0xffff),
  length: fc.oneof(fc.nat(70), fc.integer({ min: 4090, max: 4130 })),
  damageAt: fc.option(fc.nat(), { freq: 2 }),
});

function sealed(key, { length, damageAt, ...fields }) {
  const addresses =
    fields.type !== FrameType.action && (fields.flags & 3) === 3 ? [2, 4, 6, 8] : [2, 4, 6];
  const mpdu = key.seal(buildHeader({ ...fields, addresses }), Buffer.alloc(length, 'body'));
  const header = new MacHeader(mpdu);
  if (damageAt !== null) mpdu[header.length + (damageAt % (mpdu.length - header.length))] ^= 1;
  return { mpdu, header };
}

test.each(['CCMP-128', 'CCMP-256'])(
  "a batch of %s frames opens as with node:crypto's CCM",
  (cipher) => {
    const key = new TemporalKey(cipher, Buffer.alloc(KEY_LENGTHS[cipher], 7));
    const asText = (body) => body?.toString('latin1');
    fc.assert(
      fc.property(fc.array(anyFrame, { maxLength: 12 }), (choices) => {
        const frames = choices.map((choice) => sealed(key, choice));
        const singly = frames.map(({ mpdu, header }) => key.open(mpdu, header));
        const together = openAll(
          key,
          frames.map(({ mpdu }) => mpdu),
        );
        expect(together.map(asText)).toEqual(singly.map(asText));
      }),
    );
  },
);

test.each(Object.keys(KEY_LENGTHS))(
  '%s opens what it sealed, refuses every cut of it, and hides its key',
  (cipher) => {
    const key = new TemporalKey(cipher, Buffer.alloc(KEY_LENGTHS[cipher], 0xab));
    const { mpdu, header } = sealed(key, {
      type: FrameType.qosData,
      flags: 1,
      length: 9,
      damageAt: null,
    });

    expect(key.open(mpdu, header).toString()).toBe('bodybodyb');
    for (let end = header.length; end < mpdu.length; end++) {
      expect(key.open(mpdu.subarray(0, end), header)).toBeUndefined();
    }
    expect(inspect(key, { depth: 9 }) + JSON.stringify(key)).not.toMatch(/ab ab|171/);
  },
);
