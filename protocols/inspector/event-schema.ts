/** The part of JSON Schema that events need. With no `type`, `enum` or `anyOf`, anything fits. */
export interface Schema {
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object';
  /** A string that stands for a `Uint8Array` or a `Secret`. */
  format?: 'hex' | 'password';
  description?: string;
  enum?: (string | number | boolean | null)[];
  anyOf?: Schema[];
  minimum?: number;
  maximum?: number;
  items?: Schema;
  prefixItems?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema;
}

/** The fields of each event but `type`, by type. */
export type EventSchemas = Record<string, Schema>;
