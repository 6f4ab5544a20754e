/** A call may carry an id, which the event that answers it repeats. */
export interface WithRequestId {
  requestId?: string;
}

/** To spread into the answer to a call: its id, if it has one. */
export function requestIdOf({ requestId }: object & WithRequestId): WithRequestId {
  return requestId === undefined ? {} : { requestId };
}
