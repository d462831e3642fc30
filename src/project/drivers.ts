/**
 * The one list of drivers. An endpoint gets the driver that its `driver` key names, or else the one for its URL's
 * scheme. A driver's code is loaded only if some endpoint has it.
 */
export const drivers = {
  http: {
    schemes: ['http', 'https'],
    load: async () => (await import('../drivers/http/index.js')).httpDriver,
  },
};
