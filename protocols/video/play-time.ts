/** `1:05`, or `1:01:05` from an hour on. */
export function formatPlayTime(milliseconds: number): string {
  const total = Math.floor(milliseconds / 1000);
  const [hours, minutes] = [Math.floor(total / 3600), Math.floor(total / 60) % 60];
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(total % 60)}`;
}

/** Milliseconds from `90`, `1:30` or `0:01:30.5`. */
export function parsePlayTime(text: string): number | undefined {
  if (!/^\d{1,9}(:[0-5]?\d){0,2}(\.\d+)?$/.test(text)) return undefined;
  return Math.round(text.split(':').reduce((sum, part) => sum * 60 + Number(part), 0) * 1000);
}

/** A time as mpv and ffmpeg take it. */
export function inSeconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
