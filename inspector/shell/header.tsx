import type { ComponentChildren } from 'preact';

import { Button } from '../cockpit/controls.js';
import { Lamp } from '../cockpit/readouts.js';
import { connection, controls, session } from '../state/daemon.js';
import { download } from '../state/requests.js';
import { useSelected, useStore } from '../state/store.js';
import { switchTheme, theme } from '../state/theme.js';
import { Icon } from './icon.js';

const TEST_PATH = 'api/simulation/test';

export function Header({ children }: { children: ComponentChildren }) {
  const isDark = useStore(theme) === 'dark';
  const state = useStore(connection);
  const title = useSelected(session, (current) => current?.title);
  return (
    <header class="header">
      <h1>
        <img src="icon.svg" alt="" width="24" height="24" />
        dashbridge
      </h1>
      {children}
      <div class="status" role="status">
        {state === 'open' ? (
          <Lamp tone="good" label={title ?? ''} />
        ) : (
          <Lamp tone="warn" blinking label={state === 'lost' ? 'Reconnecting…' : 'Connecting…'} />
        )}
      </div>
      <SaveMenu />
      <Button
        label={isDark ? 'Light theme' : 'Dark theme'}
        icon={isDark ? 'sun' : 'moon'}
        iconOnly
        tone="quiet"
        onClick={switchTheme}
      />
    </header>
  );
}

function SaveMenu() {
  const hasRecorder = useSelected(session, (current) => current?.hasRecorder);
  const isSimulation = useSelected(controls, (current) => current?.simulation !== undefined);
  if (!hasRecorder && !isSimulation) return null;
  const label = 'Save';
  return (
    <>
      <button
        class="button quiet icon-only"
        popovertarget="save-menu"
        title={label}
        aria-label={label}
      >
        <Icon name="save" />
      </button>
      <div
        id="save-menu"
        class="menu"
        popover="auto"
        onClick={({ currentTarget }) => currentTarget.hidePopover()}
      >
        {isSimulation && (
          <a href={TEST_PATH} download="cockpit.test.js" onClick={download}>
            Save as a test
            <small>What was done in the cockpit, for Jest</small>
          </a>
        )}
        {hasRecorder && (
          <>
            <a href="api/recording" download>
              Save the flight recording
              <small>The latest inputs, for “dashbridge replay”</small>
            </a>
            <a href="api/recording?mask" download>
              Save it masked, for a bug report
              <small>Without VIN, positions, phone numbers or names</small>
            </a>
          </>
        )}
      </div>
    </>
  );
}
