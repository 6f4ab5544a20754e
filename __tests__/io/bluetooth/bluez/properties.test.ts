import { expect, test } from '@jest/globals';

import { deviceOf, playerOf } from '../../../../io/bluetooth/bluez/properties.js';
import { IDLE_PLAYER, MAX_TEXT_LENGTH } from '../../../../protocols/bluetooth/avrcp.js';

test("BlueZ's words become the port's", () => {
  const Track = { Title: 'Jóga', Artist: 'Björk', TrackNumber: 2, Duration: 305_000 };
  const properties = { Status: 'forward-seek', Track, Position: 9, Repeat: 'singletrack' };

  expect(playerOf(properties, 90)).toEqual({
    status: 'forwardSeek',
    track: { title: 'Jóga', artist: 'Björk', album: '', genre: '', number: 2, durationMs: 305_000 },
    position: 9,
    settings: { repeat: 'track' },
    volume: 90,
  });
});

test('what a phone does not know, or sends wrongly, is left out', () => {
  const Track = { Title: 7, Duration: 0xffffffff, TrackNumber: 0 };

  expect(
    playerOf({ Status: 'dancing', Track, Position: 0xffffffff, Shuffle: 1 }, undefined),
  ).toEqual(IDLE_PLAYER);
});

test('endless text is cut between characters', () => {
  const { name } = deviceOf({ Name: `a${'🎵'.repeat(5_000)}` });

  expect(name).toBe(`a${'🎵'.repeat(MAX_TEXT_LENGTH / 2 - 1)}`);
});
