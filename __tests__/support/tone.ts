/** A square wave in 16-bit stereo, loud enough to be told from silence after SBC. */
export function tone(frames: number) {
  const samples = Int16Array.from({ length: 2 * frames }, (_, at) =>
    at % 200 < 100 ? 9_000 : -9_000,
  );
  return Buffer.from(samples.buffer);
}

export function loudFrames(sound: Buffer) {
  let loud = 0;
  for (let at = 0; at + 4 <= sound.length; at += 4)
    if (Math.abs(sound.readInt16LE(at)) > 2_000) loud++;
  return loud;
}
