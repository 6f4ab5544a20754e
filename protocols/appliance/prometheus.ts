export const PROMETHEUS_MEDIA_TYPE = 'text/plain; version=0.0.4';

export interface Metric {
  name: string;
  type: 'counter' | 'gauge';
  help: string;
  samples: { labels?: Record<string, string>; value: number }[];
}

/** Prometheus's text format. */
export function encodeMetrics(metrics: readonly Metric[]): string {
  const lines = metrics.flatMap(({ name, type, help, samples }) => [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${type}`,
    ...samples.map(({ labels, value }) => `${name}${encodeLabels(labels)} ${value}`),
  ]);
  return `${lines.join('\n')}\n`;
}

function encodeLabels(labels: Record<string, string> | undefined): string {
  if (!labels) return '';
  const quote = (value: string): string =>
    `"${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  return `{${Object.entries(labels)
    .map(([name, value]) => `${name}=${quote(value)}`)
    .join(',')}}`;
}
