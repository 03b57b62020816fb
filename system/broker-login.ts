/** From the environment, which other users of the machine cannot read as they can a command line. */
export function brokerLogin(prefix = 'HWAP_BROKER'): { username?: string; password?: string } {
  const { [`${prefix}_USERNAME`]: username, [`${prefix}_PASSWORD`]: password } = process.env
  return { username: username || undefined, password: password || undefined }
}
