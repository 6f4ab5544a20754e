/** Sender and receiver, as address bytes. */
export interface Route {
  src: number;
  dst: number;
}

/** A frame's data bytes. Only the first `size` of its codec are sure to exist. */
export type Data = readonly [
  number,
  number,
  number,
  number,
  number,
  number,
  number,
  number,
  ...number[],
];

export interface Codec<Message> {
  command: number | readonly number[];
  /** The fewest data bytes that make this message. */
  size: number;
  /** Gives `undefined` when the bytes are some other message. */
  decode(data: Data, route: Route, command: number): Omit<Message, 'type'> | undefined;
  /** The data bytes; after the command, if the codec has several. */
  encode(message: Message): readonly number[];
}

/** A codec for each member of a union. Those that share a command are tried in order. */
export type Codecs<Message extends { type: string }> = {
  [Type in Message['type']]: Codec<Extract<Message, { type: Type }>>;
};

/** A message that is only its command. */
export function bare(command: number): Codec<object> {
  return { command, size: 0, decode: () => ({}), encode: () => [] };
}

/** A message whose purpose is known, but not the meaning of each byte. */
export function opaque(command: number): Codec<{ data: readonly number[] }> {
  return { command, size: 1, decode: (data) => ({ data }), encode: ({ data }) => data };
}

/** Bytes after the last one that any source explains. Absent when there are none. */
export interface Extra {
  extra?: readonly number[];
}

export function extraFrom(data: readonly number[], start: number): Extra {
  return data.length > start ? { extra: data.slice(start) } : {};
}
