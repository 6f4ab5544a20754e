// What the daemon tells the owner's page.

/** One element of `GET /api/health`. */
export interface Problem {
  fault: string;
  remedy: string;
}

export type SettingValue = boolean | number | string;

/** One element of `GET /api/settings`. */
export interface OwnerSetting {
  /** As in the config's `[settings]`. */
  key: string;
  description: string;
  value: SettingValue;
  /** Those that the car's menu offers. */
  choices: SettingValue[];
}
