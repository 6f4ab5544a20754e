import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { fromHex } from '../../../protocols/kernel/hex.js';
import { isCutShort } from '../../../protocols/video/cut-short.js';
import { readProbeReport } from '../../../protocols/video/ffprobe-report.js';
import { inNaturalOrder, titleOf } from '../../../protocols/video/file-names.js';
import { formatPlayTime, parsePlayTime } from '../../../protocols/video/play-time.js';
import { blackFrame } from '../../../protocols/video/raw-formats.js';

describe('a file that is cut short', () => {
  const check = (start, size) =>
    isCutShort(async (offset, length) => start.subarray(offset, offset + length), size);
  const FTYP = '00000008 66747970';

  test.each([
    ['AVI', '52494646 e0030000 41564920'],
    ['MP4', `${FTYP} 000003e0 6d646174`],
    ['MP4 with 64-bit sizes', `${FTYP} 00000001 6d646174 00000000000003e0`],
    ['Matroska', '1a45dfa3 80 18538067 43dd'],
  ])('is told from a whole %s of 1,000 bytes', async (_, hex) => {
    const start = fromHex(hex.replaceAll(' ', ''));
    expect([await check(start, 1_000), await check(start, 900)]).toEqual([false, true]);
  });

  test.each([
    ['a streamed AVI', '52494646 ffffffff 41564920'],
    ['a streamed Matroska file', '1a45dfa3 80 18538067 01ffffffffffffff'],
    ['an MP4 that runs to the end', `${FTYP} 00000000 6d646174`],
    ['an MP4 with a trailer', `${FTYP} 7fffffff 53454648`],
  ])('is not suspected in %s', async (_, hex) => {
    expect(await check(fromHex(hex.replaceAll(' ', '')), 900)).toBe(false);
  });

  test('is judged whatever follows a header', async () => {
    const headers = fc.constantFrom('52494646', '0000000866747970', '1a45dfa3').map(fromHex);
    await fc.assert(
      fc.asyncProperty(headers, fc.uint8Array({ maxLength: 40 }), async (header, rest) => {
        const bytes = Buffer.concat([header, rest]);
        expect(typeof (await check(bytes, bytes.length))).toBe('boolean');
      }),
    );
  });
});

describe('ffprobe’s report', () => {
  const picture = { codec_type: 'video', codec_name: 'h264', width: 4, height: 2 };
  const sound = { codec_type: 'audio', codec_name: 'mp3', sample_rate: '44100', channels: 2 };
  const read = (format_name, ...streams) => readProbeReport({ format: { format_name }, streams });

  test('cover art is no video stream, and an unknown length is 0', () => {
    expect(read('mp3', { ...picture, disposition: { attached_pic: 1 } }, sound)).toEqual({
      container: 'mp3',
      durationMs: 0,
      video: null,
      audio: { codec: 'mp3', sampleRate: 44_100, channels: 2 },
    });
  });

  test.each([
    [-90, 90],
    [90, 270],
    [-180, 180],
    [-45, 0],
  ])('a rotation of %d is %d clockwise', (rotation, clockwise) => {
    const side_data_list = [{}, { rotation }];
    expect(read('avi', { ...picture, side_data_list }).video.rotation).toBe(clockwise);
  });

  test.each(['tty', 'png_pipe', 'image2', 'hls', 'concat'])('%s is no video', (format) => {
    expect(read(format, picture)).toBeUndefined();
  });

  test('odd fields never give a size or shape that cannot be drawn', () => {
    const keys = fc.constantFrom('width', 'height', 'sample_aspect_ratio', 'avg_frame_rate');
    fc.assert(
      fc.property(fc.dictionary(keys, fc.jsonValue()), (fields) => {
        const { video } = read('avi', { ...picture, ...fields }, sound);
        if (video)
          expect(Math.min(video.width, video.height, video.pixelAspect)).toBeGreaterThan(0);
      }),
    );
  });
});

test('names sort as a person would sort them', () => {
  const names = ['Éclair.mp4', 'film.mp4', 'Film 2.mp4', 'film 010.avi', 'S1E9.mkv', 's1e10.mkv'];
  expect(inNaturalOrder(names.toReversed())).toEqual(names);
  expect(['/a.b/Dr. No.mp4', '.mp4', 'plain'].map(titleOf)).toEqual(['Dr. No', '.mp4', 'plain']);
});

test('a play time reads back as it was written', () => {
  expect([0, 65_900, 3_665_000].map(formatPlayTime)).toEqual(['0:00', '1:05', '1:01:05']);
  expect(['90', '1:30.5', '1:75', '-1', ''].map(parsePlayTime)).toEqual([
    90_000,
    90_500,
    undefined,
    undefined,
    undefined,
  ]);
});

test('black is not zero in every format', () => {
  const black = (format) => [...blackFrame({ format, width: 2, height: 2 })];
  expect(black('yuv420p')).toEqual([16, 16, 16, 16, 128, 128]);
  expect(black('rgba').slice(0, 4)).toEqual([0, 0, 0, 255]);
});
