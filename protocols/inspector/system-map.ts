/** The answer to `GET /api/map`: who talks to whom. */
export interface SystemMap {
  /** The actors of `GET /api/actors`. */
  nodes: MapNode[];
  /** From actor to actor. */
  edges: MapEdge[];
  /** Listed apart, since they are no actors. */
  ports: MapPort[];
  /** From a port to an actor, or the other way. */
  portEdges: MapEdge[];
}

export interface MapNode {
  id: string;
  subsystem: string;
}

export interface MapPort {
  id: string;
  system: string;
}

export interface MapEdge {
  from: string;
  to: string;
  events: string[];
}

export const PORT_PREFIX = 'port:';

/** An actor may have the name of its port, so a port's id is more than its name. */
export const portId = (name: string): string => PORT_PREFIX + name;

/** Whether a name in a chart, which may end in `*`, stands for this event. */
export function namesEvent(name: string, type: string): boolean {
  return name.endsWith('*') ? type.startsWith(name.slice(0, -1)) : name === type;
}
