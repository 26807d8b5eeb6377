/** The service that template directories are set up for. Each copy gets ports of its own. */
export const TEMPLATE = { prefix: '12345', address: '127.0.0.1', port: 1, httpPort: 2 };
