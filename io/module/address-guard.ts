import { lookup } from 'node:dns/promises';
import { BlockList, isIP } from 'node:net';

import { Failure, UsageError } from '../../protocols/kernel/failure.js';

export type Resolver = (name: string) => Promise<string>;

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');
const canonical = (name: string): string => name.toLowerCase().replace(/\.$/, '');
const resolveByDns: Resolver = async (name) => (await lookup(name, { family: 4 })).address;

/** Decides whom a simulated module may talk to: loopback, and whatever else the user allows. */
export class AddressGuard {
  /** Where its servers listen. Whoever connects is checked all the same. */
  readonly bindAddress: string;

  readonly #addresses = new BlockList();
  readonly #names = new Set<string>();
  readonly #allowsAny: boolean;

  /** Each of `allowed` is an address, a range such as `192.168.1.0/24`, a host name, or `any`. */
  constructor(
    allowed: readonly string[] = [],
    private readonly resolver = resolveByDns,
  ) {
    this.#allowsAny = allowed.includes('any');
    for (const entry of ['127.0.0.0/8', '::1', ...allowed]) this.#allow(entry);
    const hasAddresses = allowed.some((entry) => !this.#names.has(canonical(entry)));
    this.bindAddress = this.#allowsAny || hasAddresses ? '0.0.0.0' : '127.0.0.1';
  }

  admits(address: string): boolean {
    return (
      this.#allowsAny || (isIP(address) !== 0 && this.#addresses.check(address, familyOf(address)))
    );
  }

  /** The address to connect to, so that the one that was checked is the one that is used. */
  async resolve(host: string): Promise<string> {
    const name = canonical(host);
    const isNamed = this.#allowsAny || this.#names.has(name);
    // A name that would be refused is not even looked up: the query itself would leave the machine.
    const address =
      !isIP(host) && (isNamed || name === 'localhost') ? await this.resolver(name) : host;
    if (isNamed || this.admits(address)) return address;
    throw new Failure(`${host} is not on loopback; allow it with --allow ${host}`);
  }

  #allow(entry: string): void {
    const [, address = '', bits] = /^([^/]*)(?:\/(\d+))?$/.exec(entry) ?? [];
    const width = isIP(address) === 6 ? 128 : 32;
    if (isIP(address) && +(bits ?? width) <= width) {
      this.#addresses.addSubnet(address, +(bits ?? width), familyOf(address));
    } else if (/^[\w.-]*[a-z][\w.-]*$/i.test(entry)) this.#names.add(canonical(entry));
    else
      throw new UsageError(
        `Cannot allow "${entry}": give an address, a range, a host name or "any"`,
      );
  }
}
