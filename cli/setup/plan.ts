import type { Config } from '../../actors/config.js';
import type { HostFiles } from '../../io/appliance/doctor/host-files.js';
import type { Setting } from '../../protocols/appliance/toml-edit.js';

export interface Change {
  /** Such as `Unblock Bluetooth`. */
  summary: string;
  apply: () => Promise<void>;
}

/** What the questions have settled so far. None of it is done until the owner has agreed to all of it. */
export interface Plan {
  readonly files: HostFiles;
  /** As it is now. */
  readonly config: Config;
  readonly settings: Setting[];
  readonly changes: Change[];
  /** Shown once all is done. */
  readonly results: (() => void)[];
}
