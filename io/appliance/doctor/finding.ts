export type Finding = { check: string; detail: string } & (
  | { status: 'ok' | 'skipped' }
  /** A fault keeps the bridge from its main job. A warning costs a feature. */
  | { status: 'warning' | 'fault'; remedy: string }
);

/** The ways that one named check can end. */
export function verdicts(check: string) {
  return {
    ok: (detail: string): Finding => ({ check, status: 'ok', detail }),
    skipped: (detail: string): Finding => ({ check, status: 'skipped', detail }),
    warning: (detail: string, remedy: string): Finding => ({
      check,
      status: 'warning',
      detail,
      remedy,
    }),
    fault: (detail: string, remedy: string): Finding => ({
      check,
      status: 'fault',
      detail,
      remedy,
    }),
  };
}
