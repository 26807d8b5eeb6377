/** Gives up waiting after a time. The work itself goes on unless the caller ends it. */
export async function withTimeLimit<T>(work: T | Promise<T>, limitMs: number, complaint: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(complaint()), limitMs);
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
