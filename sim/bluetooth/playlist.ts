import type { Player, Track } from '../../protocols/bluetooth/avrcp.js';

/** An entry in a simulated phone's playlist. */
export interface Song {
  title: string;
  artist?: string;
  album?: string;
  durationMs?: number;
}

const USUAL_DURATION_MS = 180_000;

export const SONGS: Song[] = [
  { title: 'First Song', artist: 'The Examples', durationMs: 184_000 },
  { title: 'Second Song', artist: 'The Examples', durationMs: 212_000 },
  { title: 'A Third Song, Too Long for the Display', artist: 'Zoë Ångström', durationMs: 247_000 },
  { title: 'Дорога', artist: 'Пример', durationMs: 198_000 },
  { title: '東京 Nights 🎵', artist: 'The Examples', durationMs: 165_000 },
];

export interface Playlist extends Omit<Player, 'track' | 'status'> {
  songs: Song[];
  index: number;
}

export function durationOf({ songs, index }: Playlist): number {
  return Math.max(songs[index]?.durationMs ?? USUAL_DURATION_MS, 1);
}

export function trackOf(playlist: Playlist): Track {
  const { songs, index } = playlist;
  const { title = '', artist = '', album = '' } = songs[index] ?? {};
  const place = { number: index + 1, count: songs.length, durationMs: durationOf(playlist) };
  return { title, artist, album, genre: '', ...place };
}

/** The place so many songs on. Shuffled, it strides through the list, and misses no song. */
export function indexAfter({ songs, index, settings }: Playlist, steps: 1 | -1): number {
  const count = Math.max(songs.length, 1);
  const stride = settings.shuffle === 'off' ? 1 : count % 2 ? 2 : count - 1;
  return (index + count + ((steps * stride) % count)) % count;
}
