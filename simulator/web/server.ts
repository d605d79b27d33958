export async function serveWeb(l: unknown, p: number) {
  return p;
}
