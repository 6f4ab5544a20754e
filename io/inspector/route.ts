export interface Reply {
  /** 200 unless given. */
  status?: number;
  /** The media type of the body. */
  type: string;
  body: string | Uint8Array;
  /** Makes a browser save it under this name. */
  fileName?: string;
}

/** Answers a GET request that has passed the checks of host, origin and token. */
export type Route = (query: URLSearchParams) => Reply | Promise<Reply>;
