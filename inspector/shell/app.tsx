import { useEffect } from 'preact/hooks';

import { ActorDetails } from '../actors/actor-details.js';
import { ActorTree } from '../actors/actor-tree.js';
import { BusMonitor } from '../bus/bus-monitor.js';
import { ChartPane } from '../chart/chart-pane.js';
import { Cockpit } from '../cockpit/cockpit.js';
import { Button } from '../cockpit/controls.js';
import { MapView } from '../map/map-view.js';
import { OwnerPage } from '../owner/owner-page.js';
import { actors, connection, session } from '../state/daemon.js';
import { hasRoomForOverview, hasRoomForTree, place, type View } from '../state/place.js';
import { complaint } from '../state/requests.js';
import { useSelected, useStore } from '../state/store.js';
import { Timeline } from '../timeline/timeline.js';
import { ReplayBar } from '../transport/replay-bar.js';
import { SimulationBar } from '../transport/simulation-bar.js';
import { WhyPanel } from '../why/why-panel.js';
import { Header } from './header.js';
import './shell.css';
import { Tabs } from './tabs.js';

/** Shown until the user chooses: the first of these that exists, or else the first actor of all. */
const FIRST_CHOICES = ['changer'];
const COMPLAINT_MS = 8_000;

function useView(): { view: View | undefined; views: View[] } {
  const known = useSelected(session, (current) => current && (current.owner ?? 'none'));
  const first = known && (known === 'first' ? 'owner' : 'map');
  const asked = useSelected(place, ({ view }) => view) ?? first;
  const overview: View[] = useStore(hasRoomForOverview) ? ['overview'] : [];
  const tree: View[] = useStore(hasRoomForTree) ? [] : ['actors'];
  const views: View[] = ['map', ...overview, 'cockpit', ...tree, 'chart', 'timeline', 'bus'];
  if (known === 'first') views.unshift('owner');
  if (known === 'offered') views.push('owner');
  const instead = asked === 'actors' ? 'chart' : 'cockpit';
  return { view: first && asked && (views.includes(asked) ? asked : instead), views };
}

export function App() {
  const { view, views } = useView();
  const chosen = useSelected(place, ({ actor }) => actor);
  const fallback = useSelected(actors, (known) => {
    const ids = [...known.keys()];
    return FIRST_CHOICES.find((id) => known.has(id)) ?? ids.find((id) => id !== 'timer') ?? ids[0];
  });
  const actor = chosen ?? fallback;
  const shows = (...among: View[]): boolean => among.some((each) => each === view);
  const hasTree = views.includes('actors')
    ? shows('actors')
    : shows('overview', 'chart', 'timeline');

  return (
    <>
      <Header>
        <Tabs views={views} view={view} />
      </Header>
      <main data-view={view} data-connection={useStore(connection)}>
        {shows('map') && <MapView />}
        {shows('owner') && <OwnerPage />}
        {view && hasTree && <ActorTree chosen={actor} opens={view === 'actors' ? 'chart' : view} />}
        {shows('overview', 'chart') && <ChartPane id={actor} />}
        {shows('overview', 'chart') && <ActorDetails id={actor} />}
        {shows('overview', 'timeline') && <Timeline actor={actor} />}
        {shows('map', 'overview', 'cockpit') && <Cockpit />}
        {shows('bus') && <BusMonitor />}
      </main>
      <ReplayBar actor={actor} />
      <SimulationBar actor={actor} />
      <WhyPanel />
      <Complaint />
    </>
  );
}

function Complaint() {
  const current = useStore(complaint);
  const dismiss = (): void => complaint.set(undefined);
  useEffect(() => {
    const timer = setTimeout(dismiss, COMPLAINT_MS);
    return () => clearTimeout(timer);
  }, [current]);
  if (!current) return null;
  return (
    <div class="complaint" role="alert">
      <span>{current.message}</span>
      <Button label="Dismiss" icon="close" iconOnly tone="quiet" onClick={dismiss} />
    </div>
  );
}
