import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { useProgram } from './program.js';

export const FTP_PASSWORD = 'open-sesame';

/** A server whose one user, `anonymous`, has a password and may write. It starts in the folder `home`. */
export function useVsftpd(more: () => Record<string, string> = () => ({})) {
  const server = useProgram(['port'], async ({ port }, folder) => {
    await mkdir(join(folder, 'home'));
    const allowed = 'listen run_as_launching_user anonymous_enable secure_email_list_enable write_enable';
    const writing = 'anon_upload_enable anon_mkdir_write_enable anon_other_write_enable';
    const settings = {
      ...Object.fromEntries(`${allowed} ${writing}`.split(' ').map((key) => [key, 'YES'])),
      listen_address: '127.0.0.1',
      listen_port: port,
      anon_root: join(folder, 'home'),
      anon_world_readable_only: 'NO',
      email_password_file: join(folder, 'passwords'),
      delay_failed_login: 0,
      max_per_ip: 0,
      ...more(),
    };
    const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}\n`);
    return {
      run: ['vsftpd', join(folder, 'vsftpd.conf')],
      files: { 'vsftpd.conf': lines.join(''), passwords: `${FTP_PASSWORD}\n` },
    };
  });
  return {
    url: (login = `anonymous:${FTP_PASSWORD}@`, port = server.ports.port) =>
      `ftp://${login}127.0.0.1:${port}`,
    home: () => join(server.folder, 'home'),
  };
}
