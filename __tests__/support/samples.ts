import { readdirSync, readFileSync } from 'node:fs';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs').map((name) => `docs/${name}`),
];

/** Every block of TypeScript or JavaScript in the manual. */
export const SAMPLES = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) =>
    [
      ...readFileSync(page, 'utf8').matchAll(/^```([jt]sx?|javascript|typescript)\n([^]*?)^```/gm),
    ].map(([, language, code], index) => ({
      name: `${page}, sample ${index + 1}`,
      language,
      code,
    })),
  );

/** Turns each line such as `a.b; // 2` into an assertion. */
export const withClaimsChecked = (code: string) =>
  code.replace(
    /^([a-z][^=;\n]*(?:=>[^;\n]*)?); \/\/ ([[{"'\d].*|true|false)$/gm,
    'expect($1).toEqual($2);',
  );
