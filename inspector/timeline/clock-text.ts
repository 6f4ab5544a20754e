const padded = (value: number, digits: number): string =>
  String(Math.floor(value)).padStart(digits, '0');

/** A time on the daemon's clock, as `2:07.250` or `1:02:07.250`. */
export function clockText(time: number): string {
  const [hours, minutes] = [Math.floor(time / 3_600_000), (time / 60_000) % 60];
  const start = hours > 0 ? `${hours}:${padded(minutes, 2)}` : padded(minutes, 1);
  return `${start}:${padded((time / 1000) % 60, 2)}.${padded(time % 1000, 3)}`;
}
