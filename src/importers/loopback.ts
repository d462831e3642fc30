const LOOPBACK = /^(?:(?:.+\.)?localhost\.?|127(?:\.\d+){3}|\[::1\])$/;

/** Whether `url` names this machine. An imported project that would send requests to any other is warned of. */
export const isLoopback = (url: URL): boolean => LOOPBACK.test(url.hostname);
