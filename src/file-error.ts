import { messageOf, StateglassError } from './errors.js';

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'its name is too long',
};

/** What the operating system said about `file`, in plain words. */
export function fileError(file: string, action: 'read' | 'written', cause: unknown): StateglassError {
  const code = (cause as NodeJS.ErrnoException).code ?? '';
  const missing = action === 'read' ? 'it does not exist' : 'its folder does not exist';
  const reason = code === 'ENOENT' ? missing : (REASONS[code] ?? messageOf(cause));
  const hint =
    code === 'ENOENT' && file.includes('\\') && !/^[a-z]:/i.test(file)
      ? ' Write paths with /, which works everywhere.'
      : '';
  return new StateglassError('FILE_ACCESS', `The file cannot be ${action}: ${reason}.${hint}`, {
    place: { file },
    cause,
  });
}
