import { cancel, intro, log, note, outro } from '@clack/prompts';

import type { Config } from '../../actors/config.js';
import type { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { editConfig } from '../../io/appliance/setup/config-edit.js';
import { requireTool } from '../../io/appliance/tool.js';
import { type Setting, tomlString } from '../../protocols/appliance/toml-edit.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';
import { Examination } from '../doctor/examination.js';
import { findingText } from '../doctor/finding-text.js';
import { EXIT_FAILED } from '../terminal/exit.js';
import { print } from '../terminal/output.js';
import { askForAdapter } from './adapter-step.js';
import { planBluetooth } from './bluetooth-step.js';
import { askAboutBootFiles } from './boot-step.js';
import { type NamedDevices, settingsFor } from './devices.js';
import { askAboutHotspot } from './hotspot-step.js';
import { openPairing } from './pairing-step.js';
import type { Change, Plan } from './plan.js';
import { agrees, Cancelled } from './questions.js';
import { mayManageSystem, mayRestartBridge, RESTART_LIMIT_MS } from './service.js';
import { askForMicrophone, askForSpeaker } from './sound-step.js';

const READ_BY_ALL = 0o004;

const usesBluez = ({ bluetooth }: Config): boolean => (bluetooth.phone ?? 'bluez') === 'bluez';

/** Asks all its questions first, so that nothing has changed if the owner leaves. What is named is not asked. */
export async function holdDialogue(
  files: HostFiles,
  path: string,
  named: NamedDevices,
): Promise<void> {
  const plan: Plan = {
    files,
    config: editConfig(path, []).config,
    settings: [],
    changes: [],
    results: [],
  };
  // On Ctrl-C under a spinner, the prompt library ends the process as if all had gone well.
  const failOnExit = (): void => void (process.exitCode = EXIT_FAILED);
  process.once('exit', failOnExit);
  intro('dashbridge setup');
  try {
    await askQuestions(plan, named);
    await askToGoAhead(plan, path);
  } catch (error) {
    if (error instanceof Cancelled) return cancel('Nothing has changed.');
    process.off('exit', failOnExit);
    throw error;
  }

  // Read again: somebody may have edited it meanwhile.
  const { config, save } = editConfig(path, plan.settings);
  await save();
  if (config.http.token && (files.mode(path) ?? 0) & READ_BY_ALL)
    log.warn(printable(`Every user can read the token in ${path}; chmod o-r closes it`));
  const isDone = await carryOut(plan.changes);
  if (usesBluez(config)) await openPairing(config);
  outro('Now the doctor:');
  const isWell = await runDoctor(config, files);
  for (const show of plan.results) show();
  if (isDone && isWell) process.off('exit', failOnExit);
}

async function askQuestions(plan: Plan, named: NamedDevices): Promise<void> {
  const port = named.port ?? (await askForAdapter(plan));
  const speaker = named.speaker ?? (await askForSpeaker(plan));
  const microphone = named.microphone ?? (await askForMicrophone(plan));
  plan.settings.push(...settingsFor({ port, speaker, microphone }));
  if (!mayManageSystem(plan.files))
    return log.info(
      'Bluetooth, the boot files and the hotspot are left alone: they need sudo and systemd.',
    );
  if (usesBluez(plan.config)) await planBluetooth(plan);
  await askAboutBootFiles(plan, port ?? plan.config.ibus.port);
  await askAboutHotspot(plan);
}

async function askToGoAhead({ files, settings, changes }: Plan, path: string): Promise<void> {
  const { changed } = editConfig(path, settings);
  if (changed.length + changes.length === 0) return log.info('There is nothing to change.');
  if (mayRestartBridge(files, path)) {
    const apply = (): Promise<void> =>
      requireTool('systemctl', ['restart', 'dashbridge.service'], { limitMs: RESTART_LIMIT_MS });
    changes.push({ summary: 'Restart the bridge', apply });
  }
  const describe = ({ table, key, value }: Setting): string =>
    `${table}.${key} = ${key === 'token' ? 'a new one' : tomlString(value)}`;
  note(
    [...changed.map(describe), ...changes.map(({ summary }) => summary)].join('\n'),
    printable(`To do, with ${path}`),
  );
  if (!(await agrees('Go ahead?'))) throw new Cancelled();
}

/** One that fails does not stop the rest. Says whether all were done. */
async function carryOut(changes: Change[]): Promise<boolean> {
  let isDone = true;
  for (const { summary, apply } of changes) {
    try {
      await apply();
      log.success(summary);
    } catch (error) {
      log.error(printable(`${summary}: ${messageOf(error)}`));
      isDone = false;
    }
  }
  return isDone;
}

async function runDoctor(config: Config, files: HostFiles): Promise<boolean> {
  let isWell = true;
  for await (const finding of new Examination(config, files).findings()) {
    isWell &&= finding.status !== 'fault';
    await print(findingText(finding));
  }
  return isWell;
}
