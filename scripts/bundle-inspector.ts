export function bundleInspector(): Promise<void> {
  return Promise.resolve();
}
