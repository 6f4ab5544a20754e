import type { ComponentChildren } from 'preact';

import { Button } from '../cockpit/controls.js';
import { Lamp } from '../cockpit/readouts.js';
import { connection, session } from '../state/daemon.js';
import { useSelected, useStore } from '../state/store.js';
import { switchTheme, theme } from '../state/theme.js';
import { Icon } from './icon.js';

export function Header({ children }: { children: ComponentChildren }) {
  const isDark = useStore(theme) === 'dark';
  const state = useStore(connection);
  const title = useSelected(session, (current) => current?.title);
  const canSave = useSelected(session, (current) => current?.hasRecorder);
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
      {canSave && <SaveMenu />}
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
  const label = 'Save a recording';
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
        <a href="api/recording" download>
          Save the flight recording
          <small>The latest inputs, for “dashbridge replay”</small>
        </a>
        <a href="api/recording?mask" download>
          Save it masked, for a bug report
          <small>Without VIN, positions, phone numbers or names</small>
        </a>
      </div>
    </>
  );
}
