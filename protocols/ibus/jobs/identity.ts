const IDENTITY_SIZE = 12;

export interface ModuleIdentity {
  codingIndex: number;
  diagnosticIndex: number;
}

/** Reads the data of a body or light module's reply to `identify`. */
export function readIdentity(data: readonly number[]): ModuleIdentity | undefined {
  if (data.length !== IDENTITY_SIZE) return undefined;
  return { codingIndex: data[5] ?? 0, diagnosticIndex: data[6] ?? 0 };
}
