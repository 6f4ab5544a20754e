const SYSTEM_PATH = /^\/(?:bin|boot|dev|etc|proc|run|sbin|sys|usr|var\/lib\/dashbridge)(?:\/|$)/;

/** A line of the doctor's, without what could name the owner, the phone or the car. */
export function maskedCheckText(text: string, privatePaths: readonly string[] = []): string {
  return (
    privatePaths
      .filter((path) => !SYSTEM_PATH.test(path))
      .reduce((masked, path) => masked.replaceAll(path, '[path]'), text)
      // An actor's error can quote whatever it was given.
      .replace(/(waiting to be restarted): .*/s, '$1')
      .replace(/(?:[0-9A-F]{2}[:_-]){5}[0-9A-F]{2}/gi, '[address]')
      // A frame can hold a name or the VIN.
      .replace(/\b[0-9A-F]{2}(?: [0-9A-F]{2}){3,}\b/g, '[frame]')
      .replace(/(\/dev\/serial\/by-id\/)[^\s,;]+/g, '$1[adapter]')
      .replace(/(?<![\w\]./])\/[^\s,;)]+/g, (path) => (SYSTEM_PATH.test(path) ? path : '[path]'))
  );
}
