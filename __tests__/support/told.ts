// What a replay tells the car's displays, the phone and the video player, as lines that two releases
// can be compared by. It reads bytes and port commands, so it depends on no decoder of the product.

const DISPLAY_COMMANDS = {
  0x21: 'menu',
  0x23: 'title',
  0x24: 'property',
  0x2b: 'lamps',
  0x2c: 'status',
  0x39: 'changer',
  0x4f: 'picture',
  0xa5: 'field',
};
/** How many data bytes say where on the display a text goes. */
const PLACE_BYTES = { menu: 3, title: 1, property: 1, field: 3 };

const hex = (bytes) => Buffer.from(bytes).toString('hex');

function toCar([source, , destination, command, ...rest]) {
  const kind = DISPLAY_COMMANDS[command];
  if (!kind) return undefined;
  const [data, size] = [rest.slice(0, -1), PLACE_BYTES[kind]];
  const place = `${hex([source])}>${hex([destination])} ${kind}`;
  if (!size) return [place, hex(data)];
  const textBytes = data.slice(kind === 'title' ? size + 1 : size);
  const text = JSON.stringify(Buffer.from(textBytes).toString('latin1'));
  return [`${place} ${hex(data.slice(0, size))}`, text];
}

function toldBy({ type, bytes, call, line, path, paused, settings }) {
  if (type === 'serial.write') return toCar(bytes);
  if (call?.type === 'avrcp.passThrough') return ['phone key', `${call.key} ${call.action}`];
  if (call?.type.startsWith('avrcp.set')) {
    const asked = Object.entries(call).filter(([name]) => !/^(type|address|id|.*Id)$/.test(name));
    return ['phone setting', JSON.stringify(Object.fromEntries(asked))];
  }
  if (type === 'hfp.write' && /^AT(A|D|\+CHUP|\+CHLD=\d|\+BVRA|\+VTS)/.test(line))
    return ['phone call', line];
  if (type === 'speaker.start' || type === 'speaker.stop') return ['speaker', type];
  if (type === 'videoOutput.load') return ['video file', path];
  if (type === 'videoOutput.release') return ['video file', 'none'];
  if (type === 'videoOutput.setPause') return ['video paused', String(paused)];
  if (type === 'videoOutput.configure') return ['video blanked', String(settings.blanked)];
  return undefined;
}

/** `SECONDS PLACE: VALUE`, by place and then by time. To repeat what a place shows is no news. */
export function told(commands) {
  const places = new Map();
  for (const { time, command } of commands) {
    const [place, value] = toldBy(command) ?? [];
    if (!place) continue;
    const news = places.get(place) ?? [];
    if (place.startsWith('phone') || news.at(-1)?.value !== value) news.push({ time, value });
    places.set(place, news);
  }
  return [...places.keys()]
    .sort()
    .flatMap((place) =>
      places.get(place).map(({ time, value }) => `${(time / 1000).toFixed(2)} ${place}: ${value}`),
    );
}
