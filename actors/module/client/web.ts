import type { Outcome } from '../../../machines/module/events.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import type { ContentType } from '../../../protocols/module/calls.js';
import {
  checkedUrl,
  headerBlock,
  parseHttpHeaders,
  parseHttpStatus,
} from '../../../protocols/module/http-exchange.js';
import type { LinkCalls } from './link.js';

/** A server's answer, as the module relays it. */
export interface HttpReply {
  /** A GET with headers of its own does not report one. */
  status: number | undefined;
  /** Only HEAD and POST report them. */
  headers: Record<string, string>;
  body: Uint8Array;
}

/** The body and headers of an HTTP request. */
export interface HttpOptions {
  /** With a body it is a POST, and without one a GET. */
  body?: Uint8Array | string;
  contentType?: ContentType;
  headers?: Record<string, string>;
}

/** The login and topic for a broker. */
export interface MqttOptions {
  username?: string;
  password?: string;
  /** A topic to subscribe to. */
  topic?: string;
}

/** HTTP and MQTT. */
export class WebCalls {
  readonly #link: LinkCalls;

  constructor(link: LinkCalls) {
    this.#link = link;
  }

  async httpHead(url: string): Promise<HttpReply> {
    return this.#link.ask({ name: 'HTTPHEAD', url: new Secret(checkedUrl(url)) }, replyOf);
  }

  async httpGet(url: string): Promise<HttpReply> {
    const data = Buffer.from(checkedUrl(url));
    return this.#link.ask(
      { name: 'HTTPGET', contentType: 'none', length: data.length },
      replyOf,
      data,
    );
  }

  async httpPost(
    url: string,
    body: Uint8Array | string,
    contentType: ContentType,
  ): Promise<HttpReply> {
    const { data, headerLength, ...lengths } = upload(url, { body });
    return this.#link.ask({ name: 'HTTPPOST', contentType, ...lengths }, replyOf, data);
  }

  /** A GET or POST that may have headers of its own. */
  async httpRequest(url: string, options: HttpOptions = {}): Promise<HttpReply> {
    const { data, ...lengths } = upload(url, options);
    const method = options.body === undefined ? 'GET' : 'POST';
    const contentType = options.contentType ?? 'none';
    return this.#link.ask({ name: 'HTTPSTART', method, contentType, ...lengths }, replyOf, data);
  }

  async mqttConnect(host: string, options: MqttOptions = {}): Promise<void> {
    const { username = '', password = '', topic } = options;
    await this.#link.call({
      name: 'MQTTCLIENT',
      host,
      username,
      password: new Secret(password),
      topic,
    });
  }

  async mqttPublish(topic: string, message: string): Promise<void> {
    await this.#link.call({ name: 'MQTTSEND', topic, message });
  }
}

function upload(url: string, options: HttpOptions) {
  const address = Buffer.from(checkedUrl(url));
  const body = Buffer.from(options.body ?? '');
  const headers = Buffer.from(headerBlock(options.headers ?? {}));
  const data = Buffer.concat([address, body, headers]);
  return {
    data,
    length: data.length,
    urlLength: address.length,
    bodyLength: body.length,
    headerLength: headers.length,
  };
}

function replyOf({ lines, data = new Uint8Array() }: Outcome): HttpReply {
  return { status: parseHttpStatus(lines), headers: parseHttpHeaders(lines), body: data };
}
