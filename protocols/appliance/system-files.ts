// Edits of the Pi's boot files and of BlueZ's main.conf. Each changes nothing the second time.

const HANDS_FREE_CLASS = '0x200408';

const newlineOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
const withLastLineEnded = (text: string): string =>
  /(^|\n)$/.test(text) ? text : text + newlineOf(text);

/** config.txt with these lines in force on every model. */
export function withBootLines(text: string, wanted: readonly string[]): string {
  const inForce = new Set<string>();
  let isForAll = true;
  for (const line of text.split('\n').map((row) => row.trim())) {
    if (line.startsWith('[')) isForAll = line.startsWith('[all]');
    else if (isForAll) {
      // The later of two values counts, but overlays and their parameters add up.
      const name = /^(?!dt)\w+=/.exec(line)?.[0];
      for (const earlier of inForce) if (name && earlier.startsWith(name)) inForce.delete(earlier);
      inForce.add(line);
    }
  }
  const missing = wanted.filter((line) => !inForce.has(line));
  if (missing.length === 0) return text;
  const added = isForAll ? missing : ['[all]', ...missing];
  return withLastLineEnded(text) + added.map((line) => line + newlineOf(text)).join('');
}

/** config.txt with Bluetooth back on the full UART. */
export function withoutMiniUartBluetooth(text: string): string {
  return text.replace(/^[ \t]*dtoverlay=(?:pi3-)?miniuart-bt\b/gm, '#$&');
}

/** cmdline.txt with no console on these serial ports. */
export function withoutConsoleOn(text: string, ports: readonly string[]): string {
  return text.replace(/(?<!\S)console=(\w+)\S* ?/g, (word, port: string) =>
    ports.includes(port) ? '' : word,
  );
}

/** BlueZ's main.conf, with the class of device that makes phones take the car for a hands-free kit. */
export function withHandsFreeClass(text: string): string {
  const [line, newline] = [`Class = ${HANDS_FREE_CLASS}`, newlineOf(text)];
  const general = /^[ \t]*\[General\].*(?:\r?\n(?![ \t]*\[).*)*/m.exec(text)?.[0];
  if (general === undefined)
    return `${withLastLineEnded(text)}[General]${newline}${line}${newline}`;
  const set = /^[ \t]*Class[ \t]*=.*/gm;
  const place = /^#[ \t]*Class[ \t]*=.*/m.test(general) ? /^#[ \t]*Class[ \t]*=.*/m : /^.*/;
  const edited = general.match(set)
    ? general.replace(set, line)
    : general.replace(place, `$&${newline}${line}`);
  return text.replace(general, () => edited);
}

/** The lines that only one of two texts has, marked with - and +. */
export function changedLines(before: string, after: string): string[] {
  const only = (text: string, other: string): string[] => {
    const unmatched = other.split(/\r?\n/);
    return text.split(/\r?\n/).filter((line) => {
      const index = unmatched.indexOf(line);
      if (index >= 0) unmatched.splice(index, 1);
      return index < 0 && line !== '';
    });
  };
  return [
    ...only(before, after).map((line) => `- ${line}`),
    ...only(after, before).map((line) => `+ ${line}`),
  ];
}
