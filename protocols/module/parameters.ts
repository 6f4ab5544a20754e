import { Secret } from '../kernel/secret.js';

/** One parameter of a command, in both directions. */
export interface Parameter {
  /** What it is called in an error. */
  label: string;
  /** Completes "It must be ...". */
  rule: string;
  /** Undefined for text that breaks the rule. */
  read(text: string): unknown;
  write(value: unknown): string;
  /** The rest of the line belongs to it, commas and all. */
  takesRest?: true;
}

export function integer(label: string, least: number, most: number): Parameter {
  return {
    label,
    rule: `a whole number from ${least} to ${most}`,
    read: (text) => (/^ *\d+ *$/.test(text) && +text >= least && +text <= most ? +text : undefined),
    write: String,
  };
}

/** A choice that travels as its position in the list. */
export function numbered(label: string, choices: readonly unknown[], first = 0): Parameter {
  return {
    label,
    rule: `one of ${choices.join(', ')}`,
    read: (text) => (/^ *\d *$/.test(text) ? choices[+text - first] : undefined),
    write: (value) => String(choices.indexOf(value) + first),
  };
}

export function keyword(label: string, words: readonly string[]): Parameter {
  return {
    label,
    rule: `one of ${words.join(', ')}`,
    read: (text) => words.find((word) => word === text.trim().toUpperCase()),
    write: String,
  };
}

/** Text in which every space counts. */
export function exactText(label: string, least: number, most: number): Parameter {
  const fits = (bytes: number): boolean => bytes >= least && bytes <= most;
  return {
    label,
    rule: `${least} to ${most} bytes long`,
    read: (text) => (fits(Buffer.byteLength(text)) ? text : undefined),
    write: String,
  };
}

/** Text of a fixed shape. Spaces around it are ignored. */
export function shaped(label: string, rule: string, shape: RegExp): Parameter {
  return {
    label,
    rule,
    read: (text) => (shape.test(text.trim()) ? text.trim() : undefined),
    write: String,
  };
}

export function hidden(parameter: Parameter): Parameter {
  return {
    ...parameter,
    read(text) {
      const value = parameter.read(text);
      return typeof value === 'string' ? new Secret(value) : undefined;
    },
    write: (value) => (value as Secret).reveal(),
  };
}

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
export const IPV4_ADDRESS = new RegExp(String.raw`^${OCTET}(?:\.${OCTET}){3}$`);

/** Twelve digits on the wire, and pairs with colons everywhere else. */
export const macAddress: Parameter = {
  label: 'MAC address',
  rule: 'six pairs of hex digits, and not a group address',
  read(text) {
    const digits = text.trim().toLowerCase();
    const isUnicast = /^[\da-f][02468ace][\da-f]{10}$/.test(digits) && /[^0]/.test(digits);
    return isUnicast ? digits.replace(/..(?!$)/g, '$&:') : undefined;
  },
  write: (value) => String(value).replace(/[:-]/g, ''),
};
